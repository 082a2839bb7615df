"""Chooses among layouts. Each is a function that matches the whole file or declines, and none is a last resort."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum, auto
from typing import Generic, TypeVar

from fcspc_exact._errors import InputError, brief, printable, unknown
from fcspc_exact._files import PathLike
from fcspc_exact._input.document import Document
from fcspc_exact._input.prose import could_be_data
from fcspc_exact._spaces.rings import Ring

T = TypeVar("T")


@dataclass(frozen=True)
class Hints:
    """What the user has said of a file."""

    layout: str | None = None
    sheet: str | None = None
    alphabet: int = 2
    k: int | None = None
    outputs: str | Sequence[str | int] | None = field(default=None, hash=False)
    dont_care: str | None = None
    size: int | None = None  # of a code
    length: int | None = None
    ring: Ring | None = None  # of a generator; by default the field, if there is one

    @property
    def has_letters(self) -> bool:
        """Whether a letter can be a symbol, and two digits one symbol."""
        return self.alphabet > 10


@dataclass(frozen=True)
class Reading(Generic[T]):
    content: T
    summary: str  # one line that shows what was read


class Likeness(IntEnum):
    """How much a file that a layout refuses is like that layout."""

    NONE = auto()  # so the reason is not worth giving
    FAINT = auto()
    FAIR = auto()
    CLOSE = auto()
    FULL = auto()  # only a value is in doubt
    DECLARED = auto()  # by the file's own heading, keywords or suffix
    READ = auto()  # but what it holds is not what the user asked for


class Mismatch(InputError):
    """The file is not in this layout. If it is in none, the error is that of the layout that it is most like."""

    def __init__(self, reason: str, likeness: Likeness = Likeness.FAINT) -> None:
        super().__init__(reason)
        self.likeness = likeness


@dataclass(frozen=True)
class Found(Generic[T]):
    """What a layout read, and in words all that it passed over."""

    content: T
    skipped: Sequence[str] = ()
    how: str = ""  # anything else that was decided


Layout = Callable[[Document, Hints], Iterable[Found[T]]]  # gives each meaning that the file can have


def as_line(row: Sequence[str]) -> str:
    return " ".join(cell for cell in row if cell)


def not_skipped(line: str) -> Mismatch:
    way_out = "write it as they are, or start its line with # if it is a note"
    return Mismatch(f"{brief(line)} could be data, but is not like the other rows; {way_out}", Likeness.CLOSE)


def as_prose(rows: Iterable[Sequence[str]]) -> list[str]:
    """Every layout passes over rows by way of this. It gives them in words, or refuses if one could be data."""
    lines = [line for line in map(as_line, rows) if line]
    for line in lines:
        if could_be_data(line):
            raise not_skipped(line)
    return [brief(line) for line in lines]


def outside(rows: Sequence[Sequence[str]], used: Iterable[Sequence[str]]) -> list[Sequence[str]]:
    places = set(map(id, used))
    return [row for row in rows if id(row) not in places]


def either(*ways: Callable[[], T]) -> Iterator[T]:
    """What each way of reading gives, or the nearest miss if all fail."""
    misses = []
    for way in ways:
        try:
            yield way()
        except Mismatch as miss:
            misses.append(miss)
    if misses and len(misses) == len(ways):
        raise max(misses, key=lambda miss: miss.likeness)


def choose(
    what: str,
    layouts: Mapping[str, Layout[T]],
    document: Document,
    hints: Hints,
    meaning: Callable[[T], Hashable],
    describe: Callable[[T], str],
    settle: str = "",
) -> tuple[str, Found[T]]:
    """The layout's name and what it read. `meaning` is equal for readings that say the same, and may refuse one."""
    if hints.layout is not None and hints.layout not in layouts:
        raise unknown(f"layout of a {what},", hints.layout, layouts)
    found: dict[Hashable, tuple[str, Found[T]]] = {}
    misses = [Mismatch(f"no {what} was found; --layout names one of {', '.join(layouts)}", Likeness.NONE)]
    for name in [hints.layout] if hints.layout else layouts:
        try:
            for one in layouts[name](document, hints):
                try:
                    found.setdefault(meaning(one.content), (name, one))
                except Mismatch as miss:
                    misses.append(miss)
        except Mismatch as miss:
            misses.append(miss)
    if not found:
        raise InputError(str(max(misses, key=lambda miss: miss.likeness)))
    if len(found) > 1:
        ways = " or as ".join(f"{name} ({describe(one.content)})" for name, one in found.values())
        raise InputError(f"it can be read as {ways}; say which with --layout{settle}")
    return next(iter(found.values()))


def reading(path: PathLike, document: Document, kind: str, found: Found[T], shown: str) -> Reading[T]:
    """With the line that tells the user what was read, and what was not."""
    sheet = "" if document.sheet is None else f", sheet {document.sheet},"
    skipped = [*found.skipped, *document.skipped]
    if len(skipped) > 6:
        skipped = [*skipped[:3], f"{len(skipped) - 5} more", *skipped[-2:]]
    ending = f"; skipped {', '.join(skipped)}" if skipped else ""
    how = f", {found.how}" if found.how else ""
    return Reading(found.content, printable(f"Read {path}{sheet} as {kind}{how}: {shown}{ending}"))


def first_few(items: Sequence[object]) -> str:
    return ", ".join(" ".join(str(item).split())[:24] for item in items[:8]) + (", ..." if len(items) > 8 else "")
