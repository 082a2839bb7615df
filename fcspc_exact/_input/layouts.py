"""Chooses among layouts. Each is a function that matches the whole file or declines, and none is a last resort."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from fcspc_exact._errors import InputError, unknown
from fcspc_exact._input.document import Document

T = TypeVar("T")


@dataclass(frozen=True)
class Hints:
    """What the user has said of a file."""

    layout: str | None = None
    sheet: str | None = None
    alphabet: int = 2
    k: int | None = None
    outputs: str | Sequence[str | int] | None = None
    dont_care: str | None = None
    size: int | None = None  # of a code
    length: int | None = None


@dataclass(frozen=True)
class Reading(Generic[T]):
    content: T
    summary: str  # one line that shows what was read


class Mismatch(InputError):
    """The file looks like this layout, but is not. With no match, the nearest miss is the error."""

    def __init__(self, reason: str, nearness: int = 1) -> None:
        super().__init__(reason)
        self.nearness = nearness


Layout = Callable[[Document, Hints], Iterable[T]]  # gives each meaning that the file can have


def either(*ways: Callable[[], T]) -> Iterator[T]:
    """What each way of reading gives, or the nearest miss if all fail."""
    misses = []
    for way in ways:
        try:
            yield way()
        except Mismatch as miss:
            misses.append(miss)
    if misses and len(misses) == len(ways):
        raise max(misses, key=lambda miss: miss.nearness)


def choose(
    what: str,
    layouts: Mapping[str, Layout[T]],
    document: Document,
    hints: Hints,
    meaning: Callable[[T], Hashable],
    describe: Callable[[T], str],
    settle: str = "",
) -> tuple[str, T]:
    """The layout's name and what it read. `meaning` is equal for readings that say the same, and may refuse one."""
    if hints.layout is not None and hints.layout not in layouts:
        raise unknown(f"layout of a {what},", hints.layout, layouts)
    found: dict[Hashable, tuple[str, T]] = {}
    misses = [Mismatch(f"no {what} was found; --layout names one of {', '.join(layouts)}", 0)]
    for name in [hints.layout] if hints.layout else layouts:
        try:
            for content in layouts[name](document, hints):
                try:
                    found.setdefault(meaning(content), (name, content))
                except Mismatch as miss:
                    misses.append(miss)
        except Mismatch as miss:
            misses.append(miss)
    if not found:
        raise InputError(str(max(misses, key=lambda miss: miss.nearness)))
    if len(found) > 1:
        ways = " or as ".join(f"{name} ({describe(content)})" for name, content in found.values())
        raise InputError(f"it can be read as {ways}; say which with --layout{settle}")
    return next(iter(found.values()))


def first_few(items: Sequence[object]) -> str:
    return ", ".join(" ".join(str(item).split())[:24] for item in items[:8]) + (", ..." if len(items) > 8 else "")
