"""Caches for values whose size depends on the problem. A worker may live through thousands of problems."""

import threading
from collections.abc import Callable
from functools import lru_cache, wraps
from typing import ParamSpec, TypeVar, cast

from cachetools import LRUCache, cached

P = ParamSpec("P")
T = TypeVar("T")

_SLOT, _OBJECT = 8, 32  # bytes for an item of a list, and for a small object such as a number
_SHORT_TEXT = 64  # characters


def bytes_in(value: object) -> int:
    """Roughly. The items of a list are taken to be as large as its last."""
    if hasattr(value, "nbytes"):
        return int(value.nbytes)
    if isinstance(value, tuple):
        return sum(map(bytes_in, value))
    if isinstance(value, list) and value:
        return 2 * _OBJECT + len(value) * (_SLOT + bytes_in(value[-1]))
    return _OBJECT


def cache_within(megabytes: int, entries: int) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """It forgets what was used longest ago. A value that is too large by itself is kept until the next one comes."""
    room = megabytes * 2**20

    def share(value: object) -> int:
        return min(max(bytes_in(value), room // entries), room)

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        return cast(Callable[P, T], cached(LRUCache(room, getsizeof=share), lock=threading.Lock())(function))

    return decorate


def cache_short_texts(function: Callable[[str], T]) -> Callable[[str], T]:
    """For the cells of a file, most of which repeat. A long one would hold on to its text."""
    remembering = lru_cache(maxsize=2**17)(function)

    @wraps(function)
    def either(text: str) -> T:
        return remembering(text) if len(text) <= _SHORT_TEXT else function(text)

    return either
