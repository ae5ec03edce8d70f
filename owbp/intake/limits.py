"""How much a file may hold. Within these, reading stays under 4 GB."""

from owbp.errors import InputError

FILE_BYTES = 200 * 2**20
UNPACKED_BYTES = 1024 * 2**20
ROWS = 2_000_000
COLUMNS = 2000
CELLS = 24_000_000
DIFFERENT_VALUES = 8_000_000

SMALLER = "Export fewer days or fewer columns."


def check(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise InputError(f"The file has more than {limit:,} {what}, which is the limit. {SMALLER}")


def check_size(size: int, limit: int, when: str = "") -> None:
    if size > limit:
        raise InputError(
            f"The file is {size / 2**20:,.0f} MB{when}; the limit is {limit >> 20:,} MB. {SMALLER}"
        )


def check_rows(rows: int) -> None:
    """Titles and a header come on top of the limit."""
    check(rows - 100, ROWS, "rows")
