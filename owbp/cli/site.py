"""The commands for whoever looks after a site's data."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from owbp.errors import InputError
from owbp.log import log, logging_to
from owbp.store import backups, default_path


@contextmanager
def logged(command: str, file: Path, *, with_message: bool = False) -> Iterator[None]:
    """`with_message` is for commands that read no orders, whose refusals cannot quote any."""
    with logging_to(default_path().parent):
        try:
            yield
        except typer.Exit:
            raise
        except Exception as error:
            if with_message and isinstance(error, InputError):
                log.error("owbp %s %r failed: %s", command, str(file), error)
            else:
                log.exception("owbp %s %r failed", command, str(file))
            raise


def backup(
    file: Annotated[
        Path, typer.Argument(help="A new file for the copy, or a folder for a dated one.")
    ],
    keep: Annotated[
        int | None, typer.Option(min=1, help="Delete all but so many of a folder's dated copies.")
    ] = None,
) -> None:
    """Copy the database of published plans and ticks. The app may be running."""
    with logged("backup", file, with_message=True):
        if not default_path().exists():
            raise InputError(f"There is no database at {default_path()}. Check OWBP_DATA_DIR.")
        if keep and not file.is_dir():
            raise InputError(f"--keep needs a folder that exists, and {file} is none.")
        target = file / backups.dated_name() if file.is_dir() else file
        backups.back_up(default_path(), target)
        log.info("Backed up to %r", str(target.absolute()))
        if keep:
            backups.keep_newest(file, keep)


def restore(file: Annotated[Path, typer.Argument(help="A copy made by owbp backup.")]) -> None:
    """Put a backup in the database's place, and keep what it replaces. Stop the app first."""
    with logged("restore", file, with_message=True):
        kept = backups.restore(file, default_path())
        replaced = f" What it replaced is kept as {kept}." if kept else ""
        log.info("Restored %r.%s", str(file.absolute()), replaced)
    print(f"Restored {file} to {default_path()}.{replaced}")
