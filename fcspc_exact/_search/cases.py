"""A complete search as a tree of independent cases. Work on them can stop at any time, and says what is left."""

import time
from collections import Counter
from collections.abc import Generator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Protocol, TypeVar

from fcspc_exact._problems.code import Code
from fcspc_exact._problems.progress import Case

Path = tuple[int, ...]
T = TypeVar("T")


class Tree(Protocol):
    """If a node has a solution, one of its children has. The root is the only child of the empty stem."""

    def attempt(self, path: Path) -> Generator[None, None, Code | bool | None]:
        """A short search of this node: a code, False if it has none, or None if it must be split."""

    def stem(self, path: Path) -> Path:
        """The node with whatever else fixes its children."""

    def children(self, stem: Path) -> Sequence[int]:
        """What each child adds to the stem. Every process must get the same list."""


@dataclass(frozen=True)
class Report:
    done: Fraction  # of the whole tree
    left: tuple[Case, ...]
    seconds: float
    code: Code | None = None
    probes: int = 0
    probed: float = 0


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


def _visit(tree: Tree, stem: Path, index: int) -> Generator[None, None, Code | tuple[Path, int]]:
    """A code, or the child's own stem and number of children."""
    path = (*stem, tree.children(stem)[index])
    answer = yield from tree.attempt(path)
    if isinstance(answer, Code):
        return answer
    return (path, 0) if answer is False else (below := tree.stem(path), len(tree.children(below)))


def explore(tree: Tree, cases: Sequence[Case], seconds: float, probing: float = 0) -> Generator[None, None, Report]:
    """Depth first, for about this long. `probing` is the further time for estimates of the whole tree."""
    stack, finished, watch, paused = list(cases), Counter[int](), Stopwatch(), 0.0
    while stack and (watch.seconds < seconds):
        stem, start, stop, parts = stack.pop()
        stack += [Case(stem, start + 1, stop, parts)] if start + 1 < stop else []
        outcome = yield from watch.timing(_visit(tree, stem, start))
        if isinstance(outcome, Code):
            return Report(Fraction(0), tuple(cases), watch.seconds, outcome)
        below, count = outcome
        stack += [Case(below, 0, count, parts * count)] if count else []
        finished[parts] += not count
        if watch.seconds > paused + 0.001:
            paused = watch.seconds
            yield
    done = sum((Fraction(count, parts) for parts, count in finished.items()), Fraction(0))
    estimates = yield from _probe(tree, probing if stack else 0)
    return Report(done, tuple(stack), watch.seconds, None, len(estimates), sum(estimates))


def _probe(tree: Tree, seconds: float) -> Generator[None, None, list[float]]:
    """Along a random path, each node's time stands for that of all nodes at its depth."""
    random, watch, estimates = Random(), Stopwatch(), list[float]()
    while watch.seconds < seconds:
        outcome: Code | tuple[Path, int] = (), 1
        width, total = 1.0, 0.0
        while isinstance(outcome, tuple) and outcome[1] and width < 1e30:
            before, width = watch.seconds, width * outcome[1]
            outcome = yield from watch.timing(_visit(tree, outcome[0], random.randrange(outcome[1])))
            total += width * (watch.seconds - before)
        estimates.append(total)
        yield
    return estimates
