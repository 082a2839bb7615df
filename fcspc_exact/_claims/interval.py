"""The best code and the best evidence so far. Whatever can be checked without a search is checked on its way in."""

import copy
from dataclasses import replace

from fcspc_exact._checker.claims import check_evidence
from fcspc_exact._checker.codes import check_code
from fcspc_exact._checker.definition import Definition, Fault, instance_at
from fcspc_exact._checker.effort import Unchecked, keep_time
from fcspc_exact._claims.code import Code
from fcspc_exact._claims.evidence import NOTHING_REFUTED, Evidence, Searched, Trivial
from fcspc_exact._claims.progress import Progress
from fcspc_exact._errors import SearchError
from fcspc_exact._problems.functions.redundancy import is_for_every_k
from fcspc_exact._problems.problem import GraphProblem, Problem
from fcspc_exact._problems.question import Span, Undecided


class Interval:
    def __init__(self, problem: Problem, code: Code, evidence: Evidence = NOTHING_REFUTED) -> None:
        self.problem, self._record = problem, problem.to_record()
        self._definition = Definition(self._record)
        self.wanted: Span | None = None  # the values to decide, if not all matter
        # Of the split search of the hardest value to decide. The dispatcher copies it here from its ledger.
        self.progress: Progress | None = None
        self.code = self._checked(code)
        self.evidence: Evidence = NOTHING_REFUTED
        if not isinstance(evidence, Trivial):
            self._take(evidence)

    @property
    def undecided(self) -> Undecided:
        return self.problem.undecided(self.code, self.evidence)

    @property
    def lower(self) -> int:
        return self.undecided.span.lower

    @property
    def upper(self) -> int:
        return self.undecided.span.upper

    @property
    def to_decide(self) -> Undecided:
        """What the workers are told. They pass over values better than any wanted one, as if those were refuted."""
        undecided, question = self.undecided, self.problem.question
        if self.wanted is None:
            return undecided
        too_good = question.better(question.best(*self.wanted))
        return Undecided(question, undecided.reached, question.worst(undecided.refuted, too_good))

    @property
    def is_open(self) -> bool:
        if self.wanted is not None and not self.undecided.is_unrefuted(self.problem.question.worst(*self.wanted)):
            return False
        return bool(self.to_decide)

    def reopened(self) -> "Interval":
        """A copy in which the refuted value is to be decided again, and no other."""
        again, value = copy.copy(self), self.evidence.value
        again.evidence = replace(self.evidence, value=self.problem.question.better(value))  # which follows from it
        again.wanted, again.progress = Span(value, value), None
        return again

    def offer_code(self, code: Code) -> None:
        if self.undecided.is_unreached(self.problem.value_of(code)):
            self._require_order(self.evidence, code)
            self.code = self._checked(code)
            self._drop_settled_progress()

    def offer_bound(self, evidence: Evidence) -> None:
        if self.undecided.is_unrefuted(evidence.value) and self.problem.admits(evidence):
            self._take(evidence)
            self._drop_settled_progress()

    def offer_progress(self, progress: Progress | None) -> None:
        if progress is None or not self.to_decide or progress.value != self.to_decide.hardest:
            return
        if self.progress is None or progress.done >= self.progress.done:
            self.progress = progress

    def _as_the_checker_poses_it(self, value: int) -> tuple[Definition, int]:
        """The instance for a value. One graph keeps one definition, which holds its tables."""
        if isinstance(self.problem.unrestricted, GraphProblem):
            return self._definition, value
        return instance_at(self._record, value)

    def _checked(self, code: Code) -> Code:
        keep_time()  # spelling out a large code is slow too
        definition, length = self._as_the_checker_poses_it(self.problem.value_of(code))
        try:
            if check_code(definition, self.problem.code_record(code), is_for_every_k(self.problem)) != length:
                raise Fault("it has another length")
        except Fault as fault:
            raise SearchError(f"the code from {code.origin} is wrong: {fault}") from None
        return code

    def _take(self, evidence: Evidence) -> None:
        self._require_order(evidence, self.code)
        definition, length = self._as_the_checker_poses_it(evidence.value)
        try:
            check_evidence(definition, self.problem.evidence_record(evidence), length)
        except Unchecked:
            if isinstance(evidence, Searched):
                pass  # it is taken on trust here, and searched again by `verify`
            else:
                raise  # the time ran out before a count was checked
        except Fault as fault:
            raise SearchError(f"the evidence is wrong: {fault}") from None
        self.evidence = evidence

    def _drop_settled_progress(self) -> None:
        if self.progress and self.progress.value not in self.undecided:
            self.progress = None

    def _require_order(self, evidence: Evidence, code: Code) -> None:
        question = self.problem.question
        if not question.is_better(evidence.value, self.problem.value_of(code)):
            source = evidence.solver if isinstance(evidence, Searched) else evidence.rule
            raise SearchError(
                f"bounds cross: {source} refutes {question.quantity} {evidence.value}, {code.origin} has a code"
            )
