"""The best of each side, as levels. Whatever can be checked without a search is checked on its way in."""

from math import inf

from fcspc_exact._checker.claims import check_evidence
from fcspc_exact._checker.codes import check_code
from fcspc_exact._checker.definition import Definition, Fault, instance_at
from fcspc_exact._checker.effort import Unchecked, keep_time
from fcspc_exact._errors import SearchError
from fcspc_exact._problems.code import Code, Evidence
from fcspc_exact._problems.problem import Problem
from fcspc_exact._problems.progress import Progress
from fcspc_exact._problems.redundancy import FunctionProblem


class Interval:
    def __init__(self, problem: Problem, code: Code, evidence: Evidence | None = None) -> None:
        self.problem, self._record = problem, problem.to_record()
        self._definition = Definition(self._record)
        self.wanted: tuple[float, float] = -inf, inf  # the levels that matter; the rest need not be decided
        self.progress: Progress | None = None  # of the refutation at `working_lower`
        self.code = self._checked(code)
        self.evidence = Evidence("trivial", -1)
        if evidence and evidence.rule != "trivial":
            self._take(evidence)

    @property
    def lower(self) -> int:
        return self.evidence.level + 1

    @property
    def upper(self) -> int:
        return self.problem.level(self.code)

    @property
    def working_lower(self) -> int:
        return int(max(self.lower, self.wanted[0]))

    @property
    def is_open(self) -> bool:
        return self.working_lower < self.upper and self.lower <= self.wanted[1]

    def _question(self, level: int) -> tuple[Definition, int]:
        return (self._definition, level) if self.problem.sign > 0 else instance_at(self._record, -level)

    def _checked(self, code: Code) -> Code:
        keep_time()  # spelling out a large code is slow too
        onward = isinstance(self.problem, FunctionProblem) and self.problem.all_k
        definition, length = self._question(self.problem.level(code))
        try:
            if check_code(definition, self.problem.code_record(code), onward) != length:
                raise Fault("it has another length")
        except Fault as fault:
            raise SearchError(f"the code from {code.origin} is wrong: {fault}") from None
        return code

    def offer_code(self, code: Code) -> None:
        if self.problem.level(code) < self.upper:
            self._require_order(self.evidence, code)
            self.code = self._checked(code)
            self._drop_settled_progress()

    def offer_bound(self, evidence: Evidence) -> None:
        if evidence.level >= self.lower and self.problem.admits(evidence):
            self._take(evidence)
            self._drop_settled_progress()

    def _take(self, evidence: Evidence) -> None:
        self._require_order(evidence, self.code)
        definition, length = self._question(evidence.level)
        try:
            check_evidence(definition, self.problem.evidence_record(evidence), length)
        except Unchecked:
            if not evidence.needs_search:  # the time ran out
                raise
        except Fault as fault:
            raise SearchError(f"the evidence is wrong: {fault}") from None
        self.evidence = evidence

    def offer_progress(self, progress: Progress | None) -> None:
        if (
            progress
            and progress.level == self.working_lower < self.upper
            and not (self.progress and self.progress.done > progress.done)
        ):
            self.progress = progress

    def _drop_settled_progress(self) -> None:
        if self.progress and not self.lower <= self.progress.level < self.upper:
            self.progress = None

    def _require_order(self, evidence: Evidence, code: Code) -> None:
        if self.problem.level(code) <= evidence.level:
            refuted = f"{self.problem.quantity} {abs(evidence.level)}"
            raise SearchError(
                f"bounds cross: {evidence.solver or evidence.rule} refutes {refuted}, {code.origin} has a code"
            )
