"""How far a long refutation has come. It is saved in checkpoints, and in results that are intervals."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from fcspc_exact._problems.problem import Json, Problem, content_id

SPLITTING = 2  # the version of the trees; raise it when a case comes to mean other nodes than before
_SAME_TREES = {2: (1, 2)}  # version 1 had these trees, but its cases have no `lineage`


class Case(NamedTuple):
    """Some children of one node of a search tree. Each counts as 1 / `parts` of the whole tree."""

    stem: tuple[int, ...]
    start: int
    stop: int
    parts: int
    lineage: int = 0  # a checksum of the children of every node from the root to the stem; 0 if it is not known


ROOT = Case((), 0, 1, 1)


def share(cases: Iterable[Case]) -> Fraction:
    return sum((Fraction(case.stop - case.start, case.parts) for case in cases), Fraction(0))


@dataclass(frozen=True)
class Progress:
    technique: str
    value: int  # that is being decided
    hint: tuple[int, ...] = ()  # a weight for each vertex, or an order of rows; it shapes the tree, but any is sound
    left: tuple[Case, ...] = (ROOT,)
    done: Fraction = Fraction(0)
    seconds: float = 0  # of one core
    probes: int = 0  # random paths down the tree, and the sum of their estimates of its whole time (Knuth, 1975)
    probed: float = 0

    @property
    def seconds_left(self) -> float | None:
        """The probes' estimate at first, and then more and more the rate so far."""
        rest = float(1 - self.done)
        return rest * (self.seconds + rest * self.probed / self.probes) if self.probes else None

    def to_record(self, problem: Problem) -> Json:
        held = {
            "technique": self.technique,
            "level": _as_saved(self.value, problem),
            "hint": list(self.hint),
            "left": [[list(stem), *rest] for stem, *rest in self.left],
            "done": str(self.done),
            "seconds": self.seconds,
            "probes": self.probes,
            "probed": self.probed,
            "splitting": SPLITTING,
        }
        return held | {"seal": content_id([problem.id, held])}


def _as_saved(value: int, problem: Problem) -> int:
    """A file's `level` is a length, or minus a size or a distance. The same step reads it back."""
    return -value if problem.question.more_is_better else value


def is_sealed(record: Json, problem_id: str) -> bool:
    """Whether it is as it was written, and about this problem."""
    return record.get("seal") == content_id([problem_id, {name: record[name] for name in record if name != "seal"}])


def progress_from_record(record: Json, problem: Problem) -> Progress | None:
    """None if it was edited, is about another problem, or comes from a version that splits differently."""
    if not is_sealed(record, problem.id) or record.get("splitting") not in _SAME_TREES.get(SPLITTING, (SPLITTING,)):
        return None
    held = {name: value for name, value in record.items() if name not in ("seal", "splitting")}
    try:
        left = tuple(Case(tuple(stem), *rest) for stem, *rest in held["left"])
        value = _as_saved(held.pop("level"), problem)
        held.update(value=value, hint=tuple(held["hint"]), left=left, done=Fraction(held["done"]))
        return Progress(**held)
    except (KeyError, TypeError, ValueError, ArithmeticError):  # it was sealed by another program
        return None
