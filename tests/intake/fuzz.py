"""Fuzz the readers: `python -m tests.intake.fuzz --seconds 60`. It exits with 1 on a finding.

A case is a made-up day with odd cells, written as a well-formed file and, half of the time, then
damaged. Its number decides everything, so `--first N --cases 1` repeats it. The case being read is
kept in the `--out` folder, in case a native library ends the process.
"""

import argparse
import datetime as dt
import faulthandler
import io
import random
import re
import signal
import sys
import tempfile
import time
import traceback
import zipfile
from collections import Counter
from contextlib import suppress
from itertools import count, islice
from pathlib import Path

from owbp import InputError, Question
from owbp.intake import Source, read_orders
from tests.helpers import site
from tests.intake import shapes

HANG_SECONDS = 5  # of processor time
WRITERS = {**shapes.WORKBOOKS, **shapes.TEXTS, "paged": shapes.paged}
HEADERS = ["Order", "Truck", "Zone", "Lines", "Entered", "Cut-off", "Departure", "Date", "Note"]
PIECES = [
    *"0123456789:./-+,;|\"' TZh\n\t",
    *("24:00", "25:61", "12 PM", "0 am", "09:00-09:30", "+14:00", "UTC", "MEZ", "15h30", "1e999"),
    *("2026-03-04", "31.02.2026", "9999-12-31", "0001-01-01", "03/04/26", "4 Mar", "20260304"),
    *(
        "nan",
        "inf",
        "²",
        "٣",
        "½",
        "é",
        "東京",
        "#N/A",
        "Total",
        "9" * 25,
        '""',
        "<",
        "&",
        "\u00a0",
    ),
]
VALUES = [0, -1, 0.5, 1e15, 1e300, -1e300, 1e-300, 2958466, 46085.625, 2**63, "", '"']
VALUES += [dt.datetime(9999, 12, 31, 23, 59, 59), dt.datetime(1900, 1, 1)]
NUMBERS = [b"0", b"-1", b"", b"1.5", b"65536", b"1048577", b"99999999999", b"9" * 5000]
INSERTS = [
    *(b'"', b"\n", b"\r", b"\x00", b"\xff", b"<", b"<![", b"<!", b"&#0;", b"sep=\n", b"<table>"),
    *(b"</tr>", b' rowspan="9999999"', b' colspan="999"', b' hidden="1"', b' ss:MergeDown="9"'),
    *(b' table:number-rows-repeated="999999"', b'<meta charset="hex">', b"<f>1</f>"),
]
OUR_SLIPS = (TypeError, AttributeError, NameError, ZeroDivisionError, AssertionError)


class Hang(KeyboardInterrupt):
    """The readers turn every other exception into an InputError."""


def made_up_rows(rng):
    def odd(usual):
        if rng.random() < 0.3:
            return rng.choice(VALUES)
        start = str(usual)[: rng.randrange(20)] * rng.randrange(2)
        return start + "".join(rng.choices(PIECES, k=rng.randint(1, 4)))

    write = rng.choice([lambda moment: moment, str, "{:%H:%M}".format, "{:%d.%m.%Y %H:%M}".format])
    rows = []
    for number in range(rng.randint(1, 12)):
        times = [write(dt.datetime(2026, 3, 4, hour + number // 4)) for hour in (7, 9, 14)]
        rows.append(
            [4500 + number, f"T{number // 4}", rng.choice("AB"), 2, *times, "2026-03-04", ""]
        )
    for _ in range(rng.randrange(5)):
        column = rng.randrange(len(HEADERS))
        value = odd(rows[0][column])
        for row in rows if rng.random() < 0.2 else [rng.choice(rows)]:
            row[column] = value
    kept = [at for at in range(len(HEADERS)) if at in (1, 6) or rng.random() < 0.6]
    rng.shuffle(kept)
    return [[row[at] for at in kept] for row in [HEADERS, *rows]]


def mutated(data, rng):
    if zipfile.is_zipfile(io.BytesIO(data)) and rng.random() < 0.9:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        weights = [8 if re.search("sheet1|content.xml", name) else 1 for name in parts]
        (name,) = rng.choices(list(parts), weights)
        return shapes.archive(parts | {name: mutated(parts[name], rng)})
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(data) + 1)
        end = at + rng.randint(1, 40)
        numbers = [found.span() for found in re.finditer(rb"\d+", data)] or [(at, at)]
        tag_ends = [found.start() for found in re.finditer(rb">", data)] or [at]
        start, stop, new = rng.choice(
            [
                (at, at + 1, rng.randbytes(1)),
                (at, end, b""),
                (at, len(data), b""),
                (at, at, data[at:end] * rng.choice([1, 2, 3000])),
                (at, at, rng.choice(INSERTS)),
                (tag := rng.choice(tag_ends), tag, rng.choice(INSERTS)),
                (*rng.choice(numbers), rng.choice(NUMBERS)),
            ]
        )
        data = data[:start] + new + data[stop:]
    return data


def case(number):
    """The kind of file, its content, and whether it is well-formed."""
    rng = random.Random(number)
    while True:
        kind = rng.choice(list(WRITERS))
        with suppress(UnicodeEncodeError):  # the writer's code page lacks a letter
            data = WRITERS[kind](made_up_rows(rng))
            return (kind, data, True) if rng.random() < 0.5 else (kind, mutated(data, rng), False)


def read(data, settings, cells_only):
    """Questions get their first answer, to reach what lies behind them."""
    for _ in range(4):
        try:
            source = Source.open(data, None, settings.file.encoding)
            if not cells_only:
                read_orders(source, settings)
            return "read"
        except Question as question:
            settings = settings.changed(next(iter(question.answers.values()), {}))
    return "asked"


def described(error):
    frames = traceback.extract_tb(error.__traceback__)
    ours = [frame for frame in frames if "owbp" in Path(frame.filename).parts] or frames
    return f"{type(error).__name__} in {Path(ours[-1].filename).name}:{ours[-1].lineno}"


def outcome(data, well_formed, settings, cells_only):
    """What happened, and the error if that is a finding."""
    signal.setitimer(signal.ITIMER_PROF, HANG_SECONDS)
    faulthandler.dump_traceback_later(12 * HANG_SECONDS, exit=True)  # native code ignores signals
    try:
        return read(data, settings, cells_only), None
    except InputError as error:
        cause = error.__cause__
        if cause and not isinstance(cause, InputError):
            last = traceback.extract_tb(cause.__traceback__)[-1]
            if well_formed or (
                isinstance(cause, OUR_SLIPS) and "owbp" in Path(last.filename).parts
            ):
                return "hidden", cause
        return "refused", None
    except Hang as error:
        return "hang", error
    except Exception as error:
        return "crash", error
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        faulthandler.cancel_dump_traceback_later()


def interrupt(*_):
    raise Hang


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--first", type=int, default=0, help="the number of the first case")
    parser.add_argument("--cases", type=int, help="stop after this many")
    parser.add_argument("--out", type=Path, help="where the files of the findings go")
    parser.add_argument("--containers", action="store_true", help="stop at the cells: faster")
    options = parser.parse_args()
    folder = options.out or Path(tempfile.mkdtemp(prefix="owbp-fuzz-"))
    folder.mkdir(parents=True, exist_ok=True)
    print(f"Files are in {folder}", flush=True)
    signal.signal(signal.SIGPROF, interrupt)
    sites = [site(), site(time_zone="Europe/Berlin")]
    end, outcomes, findings = time.monotonic() + options.seconds, Counter(), set()
    for number in islice(count(options.first), options.cases):
        if time.monotonic() > end:
            break
        kind, data, well_formed = case(number)
        (folder / "current").write_bytes(data)
        result, error = outcome(data, well_formed, sites[number % 2], options.containers)
        outcomes[result] += 1
        if error and (place := described(error)) not in findings:
            findings.add(place)
            (folder / f"{number}.{kind}").write_bytes(data)
            print(f"Case {number} ({kind}), {result}: {place}: {error!s:.120}", flush=True)
    print(f"{outcomes.total():,} cases: {dict(outcomes)}")
    return int(bool(findings))


if __name__ == "__main__":
    sys.exit(main())
