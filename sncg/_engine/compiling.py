"""How kernels are compiled and cached."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numba import njit
from numba.extending import register_jitable

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}
_SOURCES = sorted(Path(__file__).parent.glob("*.py"))
_DIGEST = hashlib.sha256(b"".join(path.read_bytes() for path in _SOURCES)).hexdigest()[:12]

kernel = register_jitable(**_OPTIONS)  # A function that only other kernels call.
inline = register_jitable(forceinline=True, **_OPTIONS)  # One that is small or hot.


def entry(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile, at its first call, a kernel that Python calls, and keep the code on disk.

    Numba only watches the file that defines a function. It names the cache after the
    function, though, so a digest of the whole engine in the name retires old code.
    """
    function.__qualname__ += f"_{_DIGEST}"
    try:
        return njit(function, nogil=True, cache=True, **_OPTIONS)
    except RuntimeError:  # Neither this folder nor the user's cache folder can be written.
        return njit(function, nogil=True, **_OPTIONS)
