"""The machine: its cores, where the app's own files are, and how the user's are saved."""

import math
import os
import secrets
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from owbp.errors import InputError

_PACKAGE = Path(__file__).parent
# A wheel carries app.py, pages/, sample_data/ and the Streamlit config inside the package.
APP_ROOT = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
# A container may allow fewer cores than the machine has.
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

DRAFTS = f".{'[0-9a-f]' * 16}.part*"  # with SQLite's companions
DRAFT_SECONDS = 600  # after which a draft that nobody writes to is left over


def draft_in(folder: Path) -> Path:
    """A name to write a file under until it is whole. Old drafts in that folder are removed."""
    remove_drafts(folder, DRAFT_SECONDS)
    return folder / f".{secrets.token_hex(8)}.part"


def remove_drafts(folder: Path, older_than: float = -math.inf) -> None:
    """Remove what killed processes have left half-written, as far as that is allowed."""
    with suppress(OSError):
        for draft in folder.glob(DRAFTS):
            if time.time() - draft.stat().st_mtime > older_than:
                draft.unlink()


def save(path: str | os.PathLike[str], content: bytes) -> None:
    """Write the whole file or leave what was there."""
    draft = draft_in(Path(path).parent)
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        if draft.exists():
            draft.unlink()
        raise InputError(
            f"Cannot write {path}: {error.strerror}. Check the folder, and close the file if it is"
            " open."
        ) from None


def check_writable(path: Path) -> None:
    """Raise `InputError` unless a file can be made there, before work that cannot be undone.

    It makes one, since on Windows `os.access` accepts any folder.
    """
    with suppress(OSError):
        if not path.is_dir():
            (draft := draft_in(path.parent)).touch()
            return draft.unlink()
    raise InputError(
        f"Cannot write {path}. Name a file in a folder that exists and is not read-only."
    )


def start_module(name: str, streams: int) -> "subprocess.Popen[bytes]":
    """One of our modules in a process of its own, with `streams` as its input and output."""
    env = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-P", "-W", "ignore", "-m", name]
    return subprocess.Popen(command, env=env, stdin=streams, stdout=streams)
