"""The machine: its cores, where the app's own files are, and how the user's are saved."""

import os
from pathlib import Path

from owbp.errors import InputError

_PACKAGE = Path(__file__).parent
# A wheel carries app.py, pages/, sample_data/ and the Streamlit config inside the package.
APP_ROOT = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
# A container may allow fewer cores than the machine has.
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def save(path: str | os.PathLike[str], content: bytes) -> None:
    """Write the whole file or leave what was there."""
    draft = Path(f"{os.fspath(path)}.{os.getpid()}.part")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        if draft.exists():
            draft.unlink()
        raise InputError(
            f"Cannot write {path}: {error.strerror}. Check the folder, and close the file if it is"
            " open."
        ) from None
