"""An encoder that chooses the word by a class of the message, and so serves messages too long to list."""

from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice, product
from typing import Any

import numpy as np

from fcspc_exact._checker.codes import check_code
from fcspc_exact._checker.definition import Definition, Fault
from fcspc_exact._checker.rules.walk import TooManyStates
from fcspc_exact._claims.code import Code, Table
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.functions.weights import Weight
from fcspc_exact._problems.problem import Json, Problem
from fcspc_exact._spaces.words import Array, from_digits, to_digits, to_texts


@dataclass(frozen=True)
class WeightClasses:
    """Sorts messages by their weight, then by the symbols at their ends, then by the sum of their symbols mod q.

    Each weight below `start` is a class of its own, and from there on the classes repeat with the `period`.
    """

    weight: Weight
    period: int
    ends: int = 0  # symbols at each end
    has_sum: bool = False
    start: int = 0

    @property
    def sums(self) -> int:
        return self.weight.q if self.has_sum else 1

    @property
    def ways_to_end(self) -> int:
        return int(self.weight.q ** (2 * self.ends))

    @property
    def size(self) -> int:
        return (self.start + self.period) * self.ways_to_end * self.sums

    def place(self, weights: Any) -> Any:
        """The least weight that has the same classes."""
        return np.minimum(weights, self.start + (weights - self.start) % self.period)

    def index(self, weights: Any, ends: Any, totals: Any) -> Any:
        """`ends` are the first and the last symbols, read as one number."""
        return (self.place(weights) * self.ways_to_end + ends) * self.sums + totals % self.sums

    def of(self, digits: Array) -> Array:
        """The class of each message, from [message, position]."""
        outer = np.hstack([digits[:, : self.ends], digits[:, max(digits.shape[1] - self.ends, 0) :]])
        ends = np.array(from_digits(outer, self.weight.q), dtype=int)
        return np.asarray(self.index(self.weight.of(digits), ends, digits.sum(axis=1, dtype=int)))

    def to_record(self) -> Json:
        ends = self.ends if self.ends > 1 else bool(self.ends)
        start = {"start": self.start} if self.start else {}
        return {"weight": self.weight.name, "period": self.period, **start, "ends": ends, "parity": self.has_sum}


def safe_classes(problem: FunctionProblem) -> WeightClasses:
    """The fewest by the weight alone that are sure not to join two close messages with different values."""
    function, weight = problem.function, problem.function.weight
    assert weight
    options = [WeightClasses(weight, problem.reach + 1)]
    if not problem.all_k:
        options.append(WeightClasses(weight, len(function.values)))
    if function.ending and function.ending.constant_from:
        options.append(WeightClasses(weight, 1, start=function.ending.constant_from))
    elif function.ending and function.ending.modulus:
        options.append(WeightClasses(weight, function.ending.step * function.ending.modulus))
    return min(options, key=lambda classes: classes.size)


@dataclass(frozen=True)
class RuleCode(Table):
    """One word for each class."""

    classes: WeightClasses

    def word_for(self, message: int, problem: Problem) -> int:
        (index,) = self.classes.of(to_digits([message], problem.k, problem.space.q)).tolist()
        return self.words[int(index)]

    def to_record(self, problem: Problem) -> Json:
        return {"encoder": self.classes.to_record() | {"words": self.texts(problem)}}

    def format_in(self, problem: Problem) -> int:
        classes = self.classes
        assert isinstance(problem, FunctionProblem)
        is_plain = problem.is_plain and classes.weight.is_of_the_paper and classes.weight == problem.function.weight
        return 1 if is_plain and classes.ends <= 1 and not classes.start else 5

    def can_be_checked(self, problem: Problem) -> bool:
        """Whether the checker comes to a verdict within its limit. A fault is raised where the code is taken in."""
        with suppress(Fault):
            try:
                check_code(Definition(problem.to_record()), self.to_record(problem), problem.all_k)
            except TooManyStates:
                return False
        return True

    def _headings(self, problem: Problem, count: int) -> tuple[str, Sequence[str]]:
        classes, q = self.classes, problem.space.q
        start, period = classes.start, classes.period
        weights = [f"w = {w}" for w in range(start + period)]
        by = f"mod {period}"
        if start:
            weights[start:] = (f"w = {w}, {w + period}, ..." for w in range(start, start + period))
            by = f"with the period {period} from {start} on"
        ends = to_texts(range(q**classes.ends), classes.ends, q)
        both_ends = [f", u = {first}...{last}" if first else "" for first, last in product(ends, repeat=2)]
        sums = [", even ones", ", odd ones"] if q == 2 else [f", sum {total}" for total in range(q)]
        names = map("".join, product(weights, both_ends, sums if classes.has_sum else [""]))
        return f"Code: p(u) by w, {classes.weight} of u, {by}", list(islice(names, count))


@lru_cache(maxsize=1)
def holds_from(problem: FunctionProblem, code: Code) -> int:
    """The least k >= 2 from which on a rule holds, given that it holds from the problem's own k on.

    Short messages can differ in ways that long ones cannot.
    """

    def holds(k: int) -> bool:
        try:
            check_code(Definition({**problem.to_record(), "k": k}), code.to_record(problem), every_larger_k=True)
        except (Fault, TooManyStates):
            return False
        return True

    failing, holding = 1, 2
    while holding < problem.k and not holds(holding):
        failing, holding = holding, 2 * holding
    return bisect_left(range(min(holding, problem.k)), True, failing + 1, key=holds)
