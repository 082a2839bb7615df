"""The constants and the cases by which a script states its problem."""

from fcspc_exact._claims.rule import RuleCode
from fcspc_exact._problems.functions.function import DONT_CARE
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.functions.weights import Weight, weight_named
from fcspc_exact._problems.matrix import MatrixProblem
from fcspc_exact._spaces.words import SYMBOLS, spelt_out
from fcspc_exact._theorems.prose.statement import untabulated
from fcspc_exact._theorems.script.assembly import Script
from fcspc_exact._theorems.theorem import Theorem


def define(script: Script, theorem: Theorem) -> None:
    problem, space = theorem.record.problem.unrestricted, theorem.record.problem.space
    script.constants |= {"SYMBOLS": SYMBOLS[: space.q], "B": space.b, "WEIGHTS": space.symbol_weights}
    script.constants["PLUS"] = tuple(map(spelt_out, space.ring.add))
    script.constants["TIMES"] = tuple(map(spelt_out, space.ring.times))
    if not space.counts_windows:
        script.cases.add("of_symbols")
    if space.q > 2:
        script.cases.add("beyond_bits")
    if isinstance(problem, MatrixProblem) and not problem.is_uniform:
        script.cases.add("of_a_matrix")
        script.constants["D"] = problem.distances.tolist()
    if isinstance(problem, FunctionProblem):
        _define_the_function(script, problem)
        rules = [one.code.classes for one in theorem.constructions if isinstance(one.code, RuleCode)]
        if not any(rule.start or rule.ends or rule.has_sum for rule in rules):
            script.cases.add("on_the_weight_alone")
        weight = untabulated(problem).weight or next((rule.weight for rule in rules), None)
        if weight and not is_alike(weight, weight_named("metric", space.q, space)):
            script.cases.add("of_another_weight")
            script.constants |= {"WINDOW": weight.window, "SYMBOL_VALUES": weight.values}


def is_alike(weight: Weight, other: Weight) -> bool:
    return (weight.window, weight.values) == (other.window, other.values)


def _define_the_function(script: Script, problem: FunctionProblem) -> None:
    function = untabulated(problem)
    script.constants |= {"DISTANCE": problem.distance, "DATA_DISTANCE": problem.data_distance}
    if problem.data_distance or DONT_CARE in function.values:
        script.cases.add("of_any_function")
    if function.ending:
        step, cap, modulus = function.ending
        if step > 1 or cap or modulus:
            script.cases.add("with_an_ending")
            script.constants |= {"STEP": step, "CAP": cap or 0, "MODULUS": modulus or 0}
    elif function.name:
        script.cases |= {f"of_the_{function.name}", "of_any_weights"}
    else:
        script.cases |= {"by_weight" if function.weight else "by_table", "of_any_weights"}
        script.constants["VALUES"] = list(function.values)
