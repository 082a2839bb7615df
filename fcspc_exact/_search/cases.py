"""A complete search as a tree of independent cases. Work on them can stop at any time, and says what is left.

A case names children by their places in a list, and may be taken up on another machine or after an update. So the order
of the list is fixed here, and a case is worked on only if the lists that lead to it are the ones that it was cut from.
"""

import time
import zlib
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from random import Random
from typing import ClassVar, NamedTuple, TypeVar

import numpy as np

from fcspc_exact._caches import cache_within
from fcspc_exact._claims.code import Code
from fcspc_exact._claims.evidence import Evidence
from fcspc_exact._claims.progress import Case
from fcspc_exact._problems.problem import Problem
from fcspc_exact._spaces.words import Array

Path = tuple[int, ...]
T = TypeVar("T")

_BETWEEN_PAUSES = 0.001  # seconds
SLICES_A_NODE = 40  # of a kernel's work, before a case is split
MEGABYTES_OF_CHILDREN = 32  # that a tree keeps, since a node may have a child for most words of the space
_BEYOND_HOPE = 1e30  # nodes at one depth


class Verdict(Enum):
    """Of a short search that found no code."""

    NO_CODE = "the node has none"
    TOO_HARD = "the node must be split"


class Tree(ABC):
    """If a node has a solution, one of its children has. The root is the only child of the empty stem."""

    name: ClassVar[str]  # in saved progress
    step: ClassVar[int] = 1  # how much longer a stem is than its parent's

    @abstractmethod
    def __init__(self, problem: Problem, value: int, hint: tuple[int, ...]) -> None:
        """The hint is as in `Progress`."""

    @staticmethod
    @abstractmethod
    def evidence(value: int, hint: tuple[int, ...]) -> Evidence:
        """For when no case is left."""

    @abstractmethod
    def attempt(self, path: Path) -> Generator[None, None, Code | Verdict]:
        """A short search of this node."""

    def stem(self, path: Path) -> Path:
        """The node with whatever else fixes its children."""
        return path

    @abstractmethod
    def children(self, stem: Path) -> Sequence[int]:
        """What each child adds to the stem. Every process must get the same list."""


@dataclass(frozen=True)
class CaseReport:
    done: Fraction  # of the whole tree
    left: tuple[Case, ...]
    seconds: float
    code: Code | None = None
    probes: int = 0
    probed: float = 0
    foreign: bool = False  # the cases are from another tree, and nothing was done
    probing_seconds: float = 0


def _random_bits(seed: int) -> Iterator[int]:
    """The top 26 bits of each output of the Mersenne Twister, by the one method whose values Python promises."""
    random = Random(seed)
    while True:
        first, second = divmod(int(random.random() * 2**53), 2**26)
        yield first // 2
        yield second


@cache_within(megabytes=16, entries=128)
def _permutation(count: int) -> Array:
    """Fisher and Yates's shuffle. Saved cases depend on its every draw."""
    places, bits = list(range(count)), _random_bits(count)
    for last in reversed(range(1, count)):
        drawn = count
        while drawn > last:
            drawn = next(bits) >> (26 - (last + 1).bit_length())
        places[last], places[drawn] = places[drawn], places[last]
    return np.array(places, dtype=np.int32)


def scattered(words: Sequence[int]) -> list[int]:
    """In a fixed order that looks random. The small words have most below them, and would make a run look slow."""
    return [words[place] for place in _permutation(len(words)).tolist()]


class _Ancestry:
    """Says what the cases at a stem must look like in this tree."""

    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self._known: dict[Path, Case | None] = {}

    def whole(self, stem: Path) -> Case | None:
        """The case of all the stem's children, or None if the tree has no such stem."""
        if stem not in self._known:
            self._known[stem] = self._whole(stem)
        return self._known[stem]

    def _whole(self, stem: Path) -> Case | None:
        parts, lineage = 1, 0
        if stem:
            parent = self.whole(stem[: -self.tree.step])
            if parent is None or stem[len(parent.stem)] not in self.tree.children(parent.stem):
                return None
            parts, lineage = parent.parts, parent.lineage
        children = self.tree.children(stem)
        return Case(stem, 0, len(children), parts * len(children), zlib.crc32(repr(children).encode(), lineage))

    def recognises(self, case: Case) -> bool:
        whole = self.whole(case.stem)
        return whole is not None and case.parts == whole.parts and case.lineage in (0, whole.lineage)

    def marked(self, case: Case) -> Case:
        whole = self.whole(case.stem)
        assert whole is not None
        return case._replace(lineage=whole.lineage)


class Stopwatch:
    """Counts only the time between yields, when the process belongs to this search."""

    def __init__(self) -> None:
        self.seconds = 0.0

    def timing(self, steps: Generator[None, None, T]) -> Generator[None, None, T]:
        while True:
            started = time.perf_counter()
            try:
                next(steps)
            except StopIteration as stop:
                return stop.value  # type: ignore[no-any-return]
            finally:
                self.seconds += time.perf_counter() - started
            yield


class _Node(NamedTuple):
    stem: Path
    children: int  # that are left to search; none if the node is refuted


def _visit(tree: Tree, stem: Path, index: int) -> Generator[None, None, Code | _Node]:
    """Search one child of a stem briefly."""
    path = (*stem, tree.children(stem)[index])
    answer = yield from tree.attempt(path)
    if isinstance(answer, Code):
        return answer
    if answer is Verdict.NO_CODE:
        return _Node(path, 0)
    below = tree.stem(path)
    return _Node(below, len(tree.children(below)))


def explore(tree: Tree, cases: Sequence[Case], seconds: float, probing: float = 0) -> Generator[None, None, CaseReport]:
    """Depth first, for about this long. `probing` is the further time for estimates of the whole tree."""
    ancestry = _Ancestry(tree)
    if not all(ancestry.recognises(case) for case in cases):
        return CaseReport(Fraction(0), tuple(cases), 0, foreign=True)
    stack = list(cases)
    refuted = Counter[int]()  # nodes, by the number of equal parts of which each is one
    watch, paused_at = Stopwatch(), 0.0
    while stack and watch.seconds < seconds:
        case = stack.pop()
        if case.start + 1 < case.stop:
            stack.append(Case(case.stem, case.start + 1, case.stop, case.parts))
        outcome = yield from watch.timing(_visit(tree, case.stem, case.start))
        if isinstance(outcome, Code):
            return CaseReport(Fraction(0), tuple(cases), watch.seconds, outcome)
        if outcome.children:
            stack.append(Case(outcome.stem, 0, outcome.children, case.parts * outcome.children))
        else:
            refuted[case.parts] += 1
        if watch.seconds > paused_at + _BETWEEN_PAUSES:
            paused_at = watch.seconds
            yield
    done = sum((Fraction(count, parts) for parts, count in refuted.items()), Fraction(0))
    left = tuple(ancestry.marked(case) for case in stack)
    probing_watch = Stopwatch()
    estimates = yield from _probe(tree, probing if left else 0, probing_watch)
    return CaseReport(
        done, left, watch.seconds, probes=len(estimates), probed=sum(estimates), probing_seconds=probing_watch.seconds
    )


def _probe(tree: Tree, seconds: float, watch: Stopwatch) -> Generator[None, None, list[float]]:
    """Along a random path, each node's time stands for that of all nodes at its depth."""
    random, estimates = Random(), list[float]()
    while watch.seconds < seconds:
        outcome: Code | _Node = _Node((), 1)
        width, total = 1.0, 0.0
        while isinstance(outcome, _Node) and outcome.children and width < _BEYOND_HOPE:
            width *= outcome.children
            before = watch.seconds
            outcome = yield from watch.timing(_visit(tree, outcome.stem, random.randrange(outcome.children)))
            total += width * (watch.seconds - before)
        estimates.append(total)
        yield
    return estimates
