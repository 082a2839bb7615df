"""What a search knows so far. Whatever can be checked without a search is checked on its way in."""

import copy
from dataclasses import replace

from fcspc_exact._checker.claims import check_evidence
from fcspc_exact._checker.codes import check_code
from fcspc_exact._checker.definition import Definition, Fault, instance_at
from fcspc_exact._checker.effort import Unchecked, keep_time
from fcspc_exact._claims.code import Code
from fcspc_exact._claims.evidence import Evidence, Searched, Trivial
from fcspc_exact._claims.known import Known
from fcspc_exact._claims.progress import Progress
from fcspc_exact._errors import SearchError
from fcspc_exact._problems.problem import GraphProblem
from fcspc_exact._problems.question import Span, Undecided


class Interval:
    def __init__(self, known: Known, wanted: Span | None = None, checked: Code | None = None) -> None:
        """`wanted` are the values to decide, if not all matter. The checker has passed `checked` for this problem."""
        self.problem, self.wanted, self._record = known.problem, wanted, known.problem.to_record()
        self._definition = Definition(self._record)
        if known.code is not checked:
            self._check_code(known.code)
        if not isinstance(known.evidence, Trivial):
            self._check_evidence(known.evidence)
        self.known = known.meet(known)  # which sees if they cross

    @property
    def lower(self) -> int:
        return self.known.span.lower

    @property
    def upper(self) -> int:
        return self.known.span.upper

    @property
    def to_decide(self) -> Undecided:
        return self.known.undecided.within(self.wanted)

    @property
    def is_open(self) -> bool:
        if self.wanted and not self.known.undecided.is_unrefuted(self.problem.question.worst(*self.wanted)):
            return False
        return bool(self.to_decide)

    def reopened(self) -> "Interval":
        """A copy in which the refuted value is to be decided again, and no other."""
        again, evidence = copy.copy(self), self.known.evidence
        weaker = replace(evidence, value=self.problem.question.better(evidence.value))  # which follows from it
        again.known, again.wanted = Known(self.problem, self.known.code, weaker), Span(evidence.value, evidence.value)
        return again

    def offer(self, claim: Code | Evidence | Progress | None) -> None:
        """Progress is of use only on the hardest value to decide."""
        if claim is None or (isinstance(claim, Progress) and claim.value != self.to_decide.hardest):
            return
        better = self.known.with_claim(claim)
        if better.code is not self.known.code:
            self._check_code(better.code)
        if better.evidence is not self.known.evidence:
            self._check_evidence(better.evidence)
        self.known = better

    def set_progress(self, progress: Progress | None) -> None:
        """Even if it is less than before, as it is when cases must be done again."""
        self.known = replace(self.known, progress=progress)

    def _as_the_checker_poses_it(self, value: int) -> tuple[Definition, int]:
        """The instance for a value. One graph keeps one definition, which holds its tables."""
        if isinstance(self.problem.unrestricted, GraphProblem):
            return self._definition, value
        return instance_at(self._record, value)

    def _check_code(self, code: Code) -> None:
        keep_time()  # spelling out a large code is slow too
        definition, length = self._as_the_checker_poses_it(code.value_in(self.problem))
        try:
            if check_code(definition, code.to_record(self.problem), self.problem.all_k) != length:
                raise Fault("it has another length")
        except Fault as fault:
            raise SearchError(f"the code from {code.origin} is wrong: {fault}") from None

    def _check_evidence(self, evidence: Evidence) -> None:
        definition, length = self._as_the_checker_poses_it(evidence.value)
        try:
            check_evidence(definition, evidence.to_record(self.problem), length)
        except Unchecked:
            # A search is taken on trust here, and done again by `verify`. For a count, the time has run out.
            if not isinstance(evidence, Searched):
                raise
        except Fault as fault:
            raise SearchError(f"the evidence is wrong: {fault}") from None
