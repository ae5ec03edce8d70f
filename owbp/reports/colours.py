"""Colours that stay apart under the common kinds of colour blindness."""

from collections.abc import Collection

ACCENT = "#0B5C73"
BEFORE = "#A7B2BA"
ALERT = "#C8500F"
INK = "#1B2730"
GRID = "#E3E8EB"
# Paul Tol's muted scheme, ordered so that neighbours also differ in lightness.
_TRUCKS = (
    "#332288",
    "#88CCEE",
    "#117733",
    "#DDCC77",
    "#882255",
    "#44AA99",
    "#AA4499",
    "#999933",
    "#CC6677",
)
SERIES = (BEFORE, ACCENT, "#E69F00", "#882255", "#88CCEE", "#117733")


def truck_colour(truck: int) -> str:
    """Trucks are numbered by departure, so those that share a wave mostly differ."""
    return _TRUCKS[truck % len(_TRUCKS)]


def other_colours(truck: int, taken: Collection[str | None]) -> list[str]:
    """Those that are not taken, the truck's own first. If all are, a shade of grey is left."""
    in_turn = (truck_colour(truck + step) for step in range(len(_TRUCKS)))
    greys = (f"#{level:02X}{level:02X}{level:02X}" for level in (n * 67 % 191 for n in range(191)))
    return [c for c in in_turn if c not in taken] or [c for c in greys if c not in taken]


def ink_on(colour: str) -> str:
    """Dark or white, whichever can be read on this colour."""
    red, green, blue = bytes.fromhex(colour[1:])
    return INK if 0.3 * red + 0.59 * green + 0.11 * blue > 125 else "white"
