"""A result as typed values, and as the JSON that is saved."""

import json
from dataclasses import asdict, dataclass, field, replace
from functools import reduce
from itertools import groupby
from typing import Any, Literal, Self, TypeVar

from fcspc_exact._bounds.bound import Bound
from fcspc_exact._bounds.listing import analytic_bounds
from fcspc_exact._bounds.substitutions import with_substitution_named
from fcspc_exact._claims.known import Known
from fcspc_exact._claims.parsing import code_from_record, evidence_from_record
from fcspc_exact._claims.progress import progress_from_record
from fcspc_exact._problems.functions.every_k import at_length
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.parsing import problem_from_record
from fcspc_exact._problems.problem import Json
from fcspc_exact._problems.question import BEST_DISTANCE, Span

FORMAT = 5  # the newest; a record is written in the oldest that can hold it
Status = Literal["optimal", "bounded"]


@dataclass(frozen=True)
class KRange:
    """For every k from `k_from` to `k_to` (None: no end), the optimal redundancy lies from `lower` to `upper`."""

    k_from: int
    k_to: int | None
    lower: int
    upper: int


@dataclass(frozen=True)
class Run:
    method: str | None = None
    seed: int = 0
    time_limit: float | None = 0
    seconds: float = 0
    helped_by: str | None = None  # the problems whose results it started from

    def to_record(self) -> Json:
        return {name: value for name, value in asdict(self).items() if value is not None or name == "time_limit"}


@dataclass(frozen=True)
class Sandwich:
    """N(D^(1)) and N(D^(2))."""

    below: Span
    above: Span
    evidence: Json | None  # only the checker reads it; before format 4 none was kept

    @classmethod
    def between(cls, below: "Record", above: "Record") -> Self:
        evidence = {
            name: side.code.to_record(side.problem) | {"lower_evidence": side.evidence.to_record(side.problem)}
            for name, side in (("D1", below), ("D2", above))
        }
        return cls(below.span, above.span, evidence)

    def to_fields(self) -> Json:
        sides = {"sandwich": {"D1": self.below._asdict(), "D2": self.above._asdict()}}
        return sides | ({"sandwich_evidence": self.evidence} if self.evidence else {})


@dataclass(frozen=True, kw_only=True, eq=False)
class _Notes:
    run: Run | None = None
    versions: dict[str, str] | None = None
    label: str | None = None
    source: Json | None = field(default=None, init=False)  # as it was read; `replace` drops it

    @property
    def seconds(self) -> float:
        return self.run.seconds if self.run else 0

    def with_run(self, **changes: Any) -> Self:
        """With some fields of `run` changed, if it has one."""
        return replace(self, run=replace(self.run, **changes) if self.run else None)

    def _notes(self) -> Json:
        notes = {"run": self.run.to_record() if self.run else None, "versions": self.versions, "label": self.label}
        return {name: note for name, note in notes.items() if note is not None}


@dataclass(frozen=True, eq=False)
class Record(Known, _Notes):
    """Its bounds and its status follow from its code and its evidence, so they cannot disagree."""

    bounds: tuple[Bound, ...]
    sandwich: Sandwich | None = None

    @property
    def format(self) -> int:
        of_the_rest = 4 if self.sandwich and self.sandwich.evidence else 2 if self.progress else 1
        return max(self.problem.format, self.code.format_in(self.problem), self.evidence.format, of_the_rest)

    @property
    def spans(self) -> list[Span]:
        return [self.span]

    @property
    def parts(self) -> "list[Record]":
        return [self]

    @property
    def status(self) -> Status:
        return "optimal" if self.span.lower == self.span.upper else "bounded"

    def to_dict(self) -> Json:
        if self.source:
            return self.source
        origin, evidence = {"origin": self.code.origin}, self.evidence.to_record(self.problem)
        for_lower, for_upper = self.problem.question.lower_and_upper(origin, evidence)
        return {
            "format": self.format,
            "problem": self.problem.to_record(),
            "status": self.status,
            **self.span._asdict(),
            "bounds": [asdict(bound) for bound in self.bounds],
            **self.code.to_record(self.problem),
            "lower_evidence": for_lower,
            "upper_evidence": for_upper,
            **self._notes(),
            **(self.sandwich.to_fields() if self.sandwich else {}),
            **({"progress": self.progress.to_record(self.problem)} if self.progress else {}),
        }


@dataclass(frozen=True, eq=False)
class AllKRecord(_Notes):
    """Single k, and a tail whose two sides hold from its own k on."""

    results: tuple[Record, ...]
    tail: Record

    @property
    def problem(self) -> FunctionProblem:
        assert isinstance(self.tail.problem, FunctionProblem)
        return replace(self.tail.problem, all_k=True)

    @property
    def parts(self) -> list[Record]:
        """The results that each have a code and evidence, with the tail last."""
        return [*self.results, self.tail]

    @property
    def ranges(self) -> list[KRange]:
        if self.source:
            return [KRange(**stated) for stated in self.source["ranges"]]
        first, single = self.tail.problem.k, {part.problem.k: part for part in self.results}
        last = max([first, *single]) + 1

        def interval(k: int) -> tuple[int, int]:
            known = [part.span for part in (single.get(k), self.tail if k >= first else None) if part]
            return max(span.lower for span in known), min(span.upper for span in known)

        groups = [(list(ks), bounds) for bounds, ks in groupby(range(2, last + 1), interval)]
        return [KRange(ks[0], None if ks[-1] == last else ks[-1], *bounds) for ks, bounds in groups]

    @property
    def spans(self) -> list[Span]:
        return [Span(part.lower, part.upper) for part in self.ranges]

    @property
    def status(self) -> Status:
        return "optimal" if all(lower == upper for lower, upper in self.spans) else "bounded"

    def tail_at(self, k: int) -> Record:
        """The tail, with its evidence restated for a k that is no smaller."""
        evidence, own = self.tail.evidence.without_proof(), self.tail.problem.k
        if evidence.lengthen_at is not None and evidence.vertices is not None:
            after, count = own - evidence.lengthen_at, self.tail.problem.space.count  # symbols behind the new zeros
            heads_and_ends = (divmod(u, count(after)) for u in evidence.vertices)
            longer = tuple(head * count(after + k - own) + end for head, end in heads_and_ends)
            evidence = replace(evidence, vertices=longer)
        return replace(self.tail, evidence=evidence, progress=None)

    def at(self, k: int) -> Record:
        """The best of each side for one k >= 2."""
        records = [part for part in self.results if part.problem.k == k]
        if k >= self.tail.problem.k:
            problem, tail = at_length(self.problem, k), self.tail_at(k)
            records.append(
                Record(problem, tail.code, replace(tail.evidence, lengthen_at=None), analytic_bounds(problem))
            )
        best = reduce(Record.meet, records)
        return replace(
            best, evidence=best.evidence.without_proof(), run=self.run, versions=self.versions, label=self.label
        )

    def to_dict(self) -> Json:
        return self.source or {
            "format": max(self.problem.format, *(part.format for part in self.parts)),
            "problem": self.problem.posed(),
            "status": self.status,
            "ranges": [asdict(part) for part in self.ranges],
            "results": [part.to_dict() for part in self.results],
            "tail": self.tail.to_dict(),
            **self._notes(),
        }


AnyRecord = Record | AllKRecord
R = TypeVar("R", bound=AnyRecord)


def to_json(record: AnyRecord) -> str:
    return json.dumps(record.to_dict(), separators=(",", ":")) + "\n"


def parse_record(held: Json) -> AnyRecord:
    """For JSON whose form the checker has accepted."""
    record = (
        AllKRecord(tuple(map(_single, held["results"])), _single(held["tail"])) if "ranges" in held else _single(held)
    )
    record = replace(
        record,
        run=Run(**held["run"]) if "run" in held else None,
        versions=held.get("versions"),
        label=held.get("label"),
    )
    object.__setattr__(record, "source", held)
    return record


def _single(held: Json) -> Record:
    problem, sides = problem_from_record(held["problem"]), held.get("sandwich")
    found = held[f"{problem.question.side_of_the_code}_evidence"]
    evidence = held[f"{problem.question.side_of_the_evidence}_evidence"]
    distance = held["lower"] if problem.question == BEST_DISTANCE else 0
    return Record(
        problem,
        code_from_record(problem, held, found["origin"], distance),
        evidence_from_record(problem, evidence),
        tuple(with_substitution_named(Bound(**bound), problem) for bound in held["bounds"]),
        Sandwich(Span(**sides["D1"]), Span(**sides["D2"]), held.get("sandwich_evidence")) if sides else None,
        progress=progress_from_record(held["progress"], problem) if "progress" in held else None,
    )
