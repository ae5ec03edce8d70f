"""How kernels are compiled and cached."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from platformdirs import user_cache_path

F = TypeVar("F", bound=Callable[..., Any])


@cache
def _cache_folder() -> str:
    """A writable folder named after the solver's source, or "" if there is none.

    Numba only notices a change in a kernel's own file, not in the kernels it calls, and its
    default folder may lie in a read-only install.
    """
    digest = hashlib.sha256(f"{numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    for source in sorted(Path(__file__).parents[1].rglob("*.py")):
        text = source.read_bytes()
        if b"@kernel" in text or b"@inner" in text:
            digest.update(text)
    root = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("owbp", appauthor=False)
    folder = Path(root, f"kernels-{digest.hexdigest()[:12]}")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return ""
    return str(folder)


def _compile(function: F, **options: Any) -> F:
    before, numba.config.CACHE_DIR = numba.config.CACHE_DIR, _cache_folder()
    try:
        jit = numba.njit(
            nogil=True,
            cache=bool(_cache_folder()),
            error_model="numpy",
            no_cfunc_wrapper=True,
            **options,
        )
        return cast(F, jit(function))
    finally:
        numba.config.CACHE_DIR = before


def kernel(function: F) -> F:
    """Compile a function that allocates nothing and that Python may call.

    Such a function needs no reference counts, which would otherwise cost more than the moves do.
    """
    return _compile(function, _nrt=False)


def inner(function: F) -> F:
    """Like `kernel`, for the small steps of hot loops: they are compiled into their callers."""
    return _compile(function, _nrt=False, forceinline=True)
