"""The administrator's log: one line per event, in a file that several processes append to.

It holds no order contents. An exception's message may quote a cell, so an error goes in as
`exc_info` and never as text, and only its kind and its place in the code are written.
"""

import logging
import os
import sqlite3
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

from owbp.errors import InputError

NAME = "owbp.log"
MOST_BYTES = 2_000_000
OLDER_FILES = 10
LONGEST_LINE = 4000
log = logging.getLogger("owbp")


@contextmanager
def logging_to(folder: Path, *, errors_on_console: bool = False) -> Iterator[None]:
    handlers: list[logging.Handler] = [_SharedFile(folder / NAME)]
    if errors_on_console:
        handlers.append(logging.StreamHandler())
        handlers[-1].setLevel(logging.ERROR)
    level = log.level
    log.setLevel(logging.INFO)
    for handler in handlers:
        handler.setFormatter(_OneLine())
        log.addHandler(handler)
    try:
        yield
    finally:
        log.setLevel(level)
        for handler in handlers:
            log.removeHandler(handler)


class _OneLine(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        when = datetime.fromtimestamp(record.created).astimezone().isoformat(timespec="seconds")
        line = f"{when} {record.levelname} [{record.process}] {record.getMessage()}"
        if record.exc_info and (error := record.exc_info[1]):
            line += ": " + ", after ".join(map(_described, _with_causes(error)))
        return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line[:LONGEST_LINE])


def _with_causes(error: BaseException) -> list[BaseException]:
    chain = [error]
    while (cause := chain[-1].__cause__ or chain[-1].__context__) and cause not in chain:
        chain.append(cause)
    return chain


def _described(error: BaseException) -> str:
    words = [type(error).__name__]
    if isinstance(error, OSError) and error.errno:
        words.append(f"({os.strerror(error.errno)})")
    elif isinstance(error, sqlite3.Error) and hasattr(error, "sqlite_errorname"):
        words.append(f"({error.sqlite_errorname})")
    places = [
        f"{'/'.join(Path(frame.f_code.co_filename).parts[-2:])}:{line}"
        for frame, line in traceback.walk_tb(error.__traceback__)
    ]
    if places:
        shown = places[-1:] if isinstance(error, InputError) else places
        words.append(f"at {' < '.join(reversed(shown))}")
    return " ".join(words)


class _SharedFile(logging.Handler):
    """The file is open only while a line is written, so that any process may rename it.

    A full file gets a name of its own. Two processes that do so at once then overwrite nothing.
    """

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.path = path

    def emit(self, record: logging.LogRecord) -> None:
        line = self.format(record)
        with suppress(OSError):  # it is not there yet, or on Windows someone has it open
            self._rotate()
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with self.path.open("ab", buffering=0) as file:
                file.write(f"{line}\n".encode())
        except OSError as error:
            print(f"Cannot write {self.path}: {error.strerror}. {line}", file=sys.stderr)

    def _rotate(self) -> None:
        if self.path.stat().st_size >= MOST_BYTES:
            stamp = f"{datetime.now(UTC):%Y%m%d-%H%M%S-%f}-{os.getpid()}"
            self.path.rename(self.path.with_name(f"{NAME}.{stamp}"))
            for older in sorted(self.path.parent.glob(f"{NAME}.{'[0-9]' * 8}-*"))[:-OLDER_FILES]:
                older.unlink()
