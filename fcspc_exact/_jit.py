"""Compiles a loop with Numba. A cache that is stale, full, read-only or damaged costs time and nothing else."""

import hashlib
import pickle
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from fcspc_exact._version import BUILD, source_hash

Step = TypeVar("Step", bound=Callable[..., Any])

COMPILING = threading.Lock()  # held while a kernel compiles, so that its worker is left to fill the cache
_FIRST_CALLS: list[float] = []  # the seconds that each kernel took to load or to compile


def time_but_for_compiling() -> float:
    """A clock that leaves out the time that kernels took to load or to compile."""
    return time.monotonic() - sum(_FIRST_CALLS)


@cache
def _cache_class() -> Any:
    from numba.core import caching, serialize
    from numba.core.runtime import rtsys

    class SealedFile(caching.IndexDataCacheFile):  # type: ignore[misc]
        """Machine code with a flipped bit would still load, so each entry carries its hash.

        It also names the source that it was made from. Numba looks at the kernel's own file alone, and would miss a
        change to a helper or a constant in another.
        """

        source: object

        def save(self, key: Any, data: Any) -> None:
            content = serialize.dumps(((self.source, key), data))
            super().save(key, (hashlib.sha256(content).digest(), content))

        def load(self, key: Any) -> Any:
            digest, content = super().load(key) or (None, b"")
            stored, data = pickle.loads(content) if hashlib.sha256(content).digest() == digest else (None, None)
            return data if stored == (self.source, key) else None

    class TolerantCache(caching.FunctionCache):  # type: ignore[misc]
        def __init__(self, function: Any) -> None:
            super().__init__(function)
            self._cache_file.__class__ = SealedFile
            # A kernel's folder loads late, and may have been updated since the rest of the package was loaded.
            self._cache_file.source = BUILD, source_hash(Path(function.__code__.co_filename).parent)

        def load_overload(self, signature: Any, context: Any) -> Any:
            try:
                rtsys.initialize(
                    context
                )  # Numba would load its whole compiler here, which takes longer than most searches
                return self._load_overload(signature, context)
            except Exception:
                with suppress(Exception):
                    self.flush()  # so that the next save replaces a damaged index
                return None

        def save_overload(self, signature: Any, data: Any) -> None:
            with suppress(Exception):
                super().save_overload(signature, data)

    return TolerantCache


def kernel(function: Callable[..., int]) -> Callable[..., int]:
    import numba

    compiled = numba.njit(function, nogil=True, error_model="numpy")
    with suppress(Exception):  # no folder can be written, or Numba's cache has changed its shape
        compiled._cache = _cache_class()(function)

    def call(*arguments: Any) -> int:
        is_ready = getattr(compiled, "overloads", True)  # under NUMBA_DISABLE_JIT it stays plain Python
        if is_ready:
            return int(compiled(*arguments))
        with COMPILING:
            started = time.monotonic()
            outcome = int(compiled(*arguments))
            _FIRST_CALLS.append(time.monotonic() - started)
        return outcome

    return call


def step(function: Step) -> Step:
    """A named step of a kernel. It is compiled into the kernel that calls it, and stays plain Python for the tests.

    It may not allocate arrays. In return Numba counts no references in it, which would cost more than the step itself.
    """
    from numba.extending import register_jitable

    register_jitable(forceinline=True, error_model="numpy", _nrt=False)(function)
    return function
