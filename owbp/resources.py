"""The machine: its cores, where the app's own files are, and how the user's are saved."""

import os
import secrets
import subprocess
import sys
from pathlib import Path

from owbp.errors import InputError

_PACKAGE = Path(__file__).parent
# A wheel carries app.py, pages/, sample_data/ and the Streamlit config inside the package.
APP_ROOT = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
# A container may allow fewer cores than the machine has.
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def save(path: str | os.PathLike[str], content: bytes) -> None:
    """Write the whole file or leave what was there."""
    draft = Path(path).parent / f".{secrets.token_hex(8)}.part"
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
    """Before work that cannot be taken back."""
    if path.is_dir() or not os.access(path.parent, os.W_OK):
        raise InputError(f"Cannot write {path}. Name a file in a folder that exists.")


def start_module(name: str, streams: int) -> "subprocess.Popen[bytes]":
    """One of our modules in a process of its own, with `streams` as its input and output."""
    env = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-P", "-W", "ignore", "-m", name]
    return subprocess.Popen(command, env=env, stdin=streams, stdout=streams)
