"""What is known of a problem, and the one way to combine two such values."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from fcspc_exact._claims.code import Code
from fcspc_exact._claims.evidence import Evidence, Searched
from fcspc_exact._claims.progress import Progress
from fcspc_exact._errors import SearchError
from fcspc_exact._problems.problem import Problem
from fcspc_exact._problems.question import Span, Undecided


class BoundsCross(SearchError):
    """Evidence refutes a value that a code reaches, so one of them is wrong."""


@dataclass(frozen=True, eq=False)
class Known:
    """The best code, the best evidence, and how far the refutation of an undecided value has come."""

    problem: Problem
    code: Code
    evidence: Evidence
    progress: Progress | None = field(default=None, kw_only=True)

    @cached_property
    def undecided(self) -> Undecided:
        return Undecided(self.problem.question, self.code.value_in(self.problem), self.evidence.value)

    @property
    def span(self) -> Span:
        return self.undecided.span

    def meet(self, other: "Known") -> Self:
        """The better of each part. Of two that are equally good it keeps its own, and with no gain it is unchanged."""
        problem, code, evidence = self.problem, self.code, self.evidence
        if self.undecided.is_unreached(other.code.value_in(problem)):
            code = other.code
        if self.undecided.is_unrefuted(other.evidence.value) and other.evidence.counts_for(problem):
            evidence = other.evidence
        undecided = Known(problem, code, evidence).undecided
        if not undecided.is_unrefuted(undecided.reached):
            source = evidence.solver if isinstance(evidence, Searched) else evidence.rule
            value = f"{problem.question.quantity} {evidence.value}"
            raise BoundsCross(f"bounds cross: {source} refutes {value}, {code.origin} has a code")
        begun = [one for one in (self.progress, other.progress) if one and one.value in undecided]
        progress = max(begun, key=lambda one: one.done, default=None)
        if code is self.code and evidence is self.evidence and progress is self.progress:
            return self
        return replace(self, code=code, evidence=evidence, progress=progress)

    def with_claim(self, claim: Code | Evidence | Progress) -> Self:
        """The meet with one new part."""
        if isinstance(claim, Code):
            return self.meet(Known(self.problem, claim, self.evidence))
        if isinstance(claim, Evidence):
            return self.meet(Known(self.problem, self.code, claim))
        return self.meet(Known(self.problem, self.code, self.evidence, progress=claim))
