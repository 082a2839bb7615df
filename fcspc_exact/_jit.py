"""Compiles a loop with Numba, and keeps the result in a cache."""

import threading
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any

COMPILING = threading.Lock()  # held while a kernel compiles, so that its worker is left to fill the cache


def kernel(function: Callable[..., int]) -> Callable[..., int]:
    import numba

    options = {"nogil": True, "error_model": "numpy"}
    try:
        compiled = numba.njit(function, cache=True, **options)
    except RuntimeError:  # neither the package nor the user's cache folder can be written
        compiled = numba.njit(function, **options)

    def call(*arguments: Any) -> int:
        with nullcontext() if compiled.overloads else COMPILING:
            return int(compiled(*arguments))

    return call
