"""The bound that Plotkin's count on some messages gives for every t.

Once the words have b - 1 symbols, the distance of codewords with equal words no longer depends on their length, and
each further symbol adds one window that lies within the word. So both sides of the count are linear. A need that has
turned negative is left so, which only weakens the count.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil

from fcspc_exact._claims.evidence import WeightedPlotkin
from fcspc_exact._problems.functions.cube import separated
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._theorems.count import Count


@dataclass(frozen=True)
class Formula:
    """In a variable x, which is t, or the distance if the problem gives that. It holds for every x from `first` on."""

    variable: str
    required: tuple[int, int]  # between codewords with different values: a factor of x, and a constant
    pairs: int  # whose need grows with x, with their repeats
    apart: int  # the sum of their distances if their words are equal
    other_needs: int  # those of protected data
    per_symbol: int  # what one more symbol of the words supplies
    supply: int  # words of length r supply this and `per_symbol` r
    first: int = 1
    short: tuple[int, ...] = ()  # the x at which it refutes words shorter than b - 1, which were counted one by one

    @property
    def needs(self) -> tuple[int, int]:
        """Their sum is at least this factor of x and this constant."""
        factor, constant = self.required
        return self.pairs * factor, self.pairs * constant - self.apart + self.other_needs

    @property
    def slope(self) -> Fraction:
        return Fraction(self.needs[0], self.per_symbol)

    @property
    def offset(self) -> Fraction:
        return Fraction(self.needs[1] - self.supply, self.per_symbol)

    def at(self, x: int) -> int:
        return ceil(self.slope * x + self.offset)


def formula_of(problem: FunctionProblem, evidence: WeightedPlotkin) -> Formula | None:
    """None if the needs do not grow with t."""
    if problem.data_distance > problem.distance:
        return None
    count = Count(problem, replace(evidence, value=max(evidence.value, problem.space.overlap)))
    metric, messages, copies = count.definition.metric, evidence.vertices or (), count.weights
    is_in_t = "t" in problem.to_record()
    rounding = 1 if evidence.even and is_in_t else 0  # the parity bit's, of 2t + 1
    required, classes = problem.distance + rounding, problem.function.classes_of(messages)
    distances = metric.all_distances([u + "0" * count.length for u in problem.vertex_names(messages)])
    is_growing = separated(classes[:, None], classes) & (distances <= required)
    pairs, apart = (int(copies @ (is_growing * factor) @ copies) // 2 for factor in (1, distances))
    if not pairs:
        return None
    per_symbol = metric.most_apart(int(copies.sum()), problem.space.b)
    formula = Formula(
        variable="t" if is_in_t else "d",
        required=(2, 1 + rounding) if is_in_t else (1, 0),
        pairs=pairs,
        apart=apart,
        other_needs=count.demand - (pairs * required - apart),
        per_symbol=per_symbol,
        supply=count.supply - per_symbol * count.evidence.value,
    )
    return _with_its_first(formula, problem, evidence)


def _with_its_first(formula: Formula, problem: FunctionProblem, evidence: WeightedPlotkin) -> Formula:
    """Where it refutes words of b - 1 symbols or more, it holds. Below that, the count is made afresh for each x."""

    def holds(x: int) -> bool:
        at_x = replace(problem, distance=2 * x + 1 if formula.variable == "t" else x)
        return formula.at(x) <= 0 or Count(at_x, replace(evidence, value=formula.at(x) - 1)).refutes

    overlap, sure = problem.space.overlap, 1
    while overlap and formula.at(sure) <= overlap:
        sure += 1
    first = sure
    while first > 1 and holds(first - 1):
        first -= 1
    return replace(formula, first=first, short=tuple(x for x in range(first, sure) if formula.at(x) > 0))
