"""How kernels are compiled and cached.

`_nrt` and the cache class are private to Numba, so requirements.txt bounds its version.
"""

import hashlib
import os
import re
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache
from platformdirs import user_cache_path

F = TypeVar("F", bound=Callable[..., Any])
# Numba compiles a function anew for each constant that it is called with, unless that is wrapped.
any_int = cast(Callable[[int], int], np.int64)
any_bool = cast(Callable[[bool], bool], np.bool_)


@cache
def _cache_folder() -> str:
    """A writable folder named after the solver's source, or "" if there is none.

    Numba only notices a change in a kernel's own file, not in the kernels it calls, and its
    default folder may lie in a read-only install.
    """
    digest = hashlib.sha256(f"{numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    for source in sorted(Path(__file__).parents[1].rglob("*.py")):
        text = source.read_bytes()
        if re.search(rb"@(kernel|step|inner)", text):
            digest.update(text)
    root = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("owbp", appauthor=False)
    folder = Path(root, f"kernels-{digest.hexdigest()[:12]}")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return ""
    return str(folder)


class _ForgivingCache(FunctionCache):
    """A file that a crash or a full disk has cut off is compiled again. Numba would raise.

    So is one with other argument types, which two processes that save at once can leave behind.
    """

    def load_overload(self, sig: tuple[object, ...], target_context: object) -> object:
        try:
            loaded = super().load_overload(sig, target_context)
            return loaded if loaded and tuple(loaded.signature.args) == tuple(sig) else None
        except Exception:  # unpickling can raise nearly anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: object, data: object) -> None:
        with suppress(Exception):
            super().save_overload(sig, data)


def is_cache_empty() -> bool:
    return bool(_cache_folder()) and not any(Path(_cache_folder()).rglob("*.nbi"))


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
        compiled = jit(function)
        if _cache_folder() and hasattr(compiled, "_cache"):  # it has none when Numba is turned off
            compiled._cache = _ForgivingCache(function)
        return cast(F, compiled)
    finally:
        numba.config.CACHE_DIR = before


def kernel(function: F) -> F:
    """Compile a function that allocates nothing and that Python may call.

    Such a function needs no reference counts, which would otherwise cost more than the moves do.
    """
    return _compile(function, _nrt=False)


def step(function: F) -> F:
    """Like `kernel`, for what only kernels call. The entry from Python takes longest to compile."""
    return _compile(function, _nrt=False, no_cpython_wrapper=True)


def inner(function: F) -> F:
    """Like `step`, for the small steps of hot loops: they are compiled into their callers."""
    return _compile(function, _nrt=False, no_cpython_wrapper=True, forceinline=True)
