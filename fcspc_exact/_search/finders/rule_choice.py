"""Which rules are tried for a function of a weight."""

from itertools import product

from fcspc_exact._claims.rule import WeightClasses, safe_classes
from fcspc_exact._problems.functions.redundancy import FunctionProblem

_SPARE_WEIGHTS = 6  # if the greatest weight is within this of the reach, every weight gets classes of its own
_LONGEST_PERIOD = 96


def rules_for(problem: FunctionProblem) -> list[WeightClasses]:
    """The one that is sure to work, and then the simplest first."""
    weight, safe = problem.function.weight, safe_classes(problem)
    assert weight
    tells_the_sum = weight.window == 1 and weight.values == tuple(range(weight.q))
    choices = product(_cycles(problem), _ends(problem), [False] if tells_the_sum else [False, True])
    rules = {WeightClasses(weight, period, ends, has_sum, start) for (start, period), ends, has_sum in choices}
    if not has_few_weights(problem):
        rules.add(safe)
    return sorted(rules, key=lambda rule: (rule != safe, rule.ends > 1, rule.size, rule.has_sum, rule.ends, rule.start))


def has_few_weights(problem: FunctionProblem) -> bool:
    return len(problem.function.values) - 1 <= problem.reach + _SPARE_WEIGHTS and not problem.all_k


def _cycles(problem: FunctionProblem) -> set[tuple[int, int]]:
    """Each is a start and a period."""
    ending, weights = problem.function.ending, len(problem.function.values)
    if has_few_weights(problem):
        return {(0, weights)}  # as few classes as a period would give, and more freedom
    longest = min(2 * problem.reach + 4, _LONGEST_PERIOD)
    cycles = {(0, period) for period in range(1, longest + 1)}
    if ending and ending.constant_from:  # beyond the reach from there, no weight needs any distance
        cycles |= {(ending.constant_from, 1), (ending.constant_from + problem.reach, 1)}
    elif ending:
        cycles |= {(0, ending.step), (0, 2 * ending.step)}
    if problem.all_k or (ending and weights > 2 * max(map(sum, cycles))):
        return cycles
    return {cycle for cycle in cycles if sum(cycle) < weights} | {(0, weights)}


def _ends(problem: FunctionProblem) -> range:
    """They matter only where they share windows with the word. Two symbols give too many classes, but for bits."""
    if problem.space.columns_may_move:
        return range(1)
    has_cap = problem.function.ending and problem.function.ending.cap
    return range(3 if problem.space.q == 2 and (problem.zero_run > 1 or has_cap) and problem.k >= 4 else 2)
