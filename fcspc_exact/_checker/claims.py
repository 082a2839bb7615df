"""Goes through everything that a record claims."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path

from fcspc_exact._checker.codes import check_code, length_of
from fcspc_exact._checker.counting import IN_WORDS, RULES
from fcspc_exact._checker.definition import Definition, Fault, Json, instance_at, next_better, quantity, require, sides
from fcspc_exact._checker.effort import Effort, Unchecked
from fcspc_exact._checker.implications import Parameters, would_give, would_give_linear
from fcspc_exact._checker.linear import LINEAR_RULES, check_no_generator, require_a_field
from fcspc_exact._checker.ranges import check_ranges
from fcspc_exact._checker.refutation import check_subgraph
from fcspc_exact._checker.report import Finding
from fcspc_exact._checker.sandwich import MATRICES, side_as_a_result


def attempt(claim: str, check: Callable[[], str | None]) -> Iterator[Finding]:
    """`check` says what it established, or raises."""
    try:
        established = check()
        if established:
            yield Finding("checked", f"{claim}: {established}")
    except Fault as fault:
        yield Finding("FAULT", f"{claim}: {fault}")
    except Unchecked as reason:
        yield Finding("not checked", f"{claim}: {reason}")


def check_record(record: Json, proofs: Path | None = None, effort: Effort | None = None) -> Iterator[Finding]:
    """For a record whose form is right. `proofs` holds its proof files. With no `effort`, nothing is searched."""
    if "ranges" not in record:
        yield from _check_result(record, proofs, effort)
        if "sandwich" in record:
            yield from _check_sandwich(record, effort)
        return
    findings = list(attempt("ranges", lambda: check_ranges(record)))
    yield from findings
    if findings[0].verdict == "checked":
        for part in record["results"]:
            yield from _check_result(part, proofs, effort, f"k = {part['problem']['k']}, ")
        yield from _check_result(record["tail"], proofs, effort, f"k >= {record['tail']['problem']['k']}, ", True)


def _check_result(
    record: Json, proofs: Path | None, effort: Effort | None, prefix: str = "", onward: bool = False
) -> Iterator[Finding]:
    """With `onward`, the result is claimed for every larger k too."""
    reached, bounded = sides(record["problem"])
    code = partial(_code, record, reached, onward)
    evidence = partial(_no_better, record, bounded, proofs, effort, onward)
    yield from attempt(f"{prefix}{reached} bound {record[reached]}", code)
    yield from attempt(f"{prefix}{bounded} bound {record[bounded]}", evidence)
    yield from attempt(f"{prefix}summary", lambda: _summary(record))


def _check_sandwich(record: Json, effort: Effort | None) -> Iterator[Finding]:
    if "sandwich_evidence" not in record:
        yield Finding("not checked", "sandwich: the file keeps no evidence for it; compute it again with --sandwich")
        return
    for name in MATRICES:
        yield from _check_side(record, name, effort)


def _check_side(record: Json, name: str, effort: Effort | None) -> Iterator[Finding]:
    side = cache(partial(side_as_a_result, record, name))  # made within an attempt, as the time may run out on it
    lead, stated = f"sandwich, {MATRICES[name]}", record["sandwich"][name]
    yield from attempt(f"{lead}, upper bound {stated['upper']}", lambda: _code(side(), "upper", False))
    yield from attempt(
        f"{lead}, lower bound {stated['lower']}", lambda: _no_better(side(), "lower", None, effort, False)
    )


def _code(record: Json, side: str, onward: bool) -> str:
    problem, stated = instance_at(record["problem"], record[side])
    length = check_code(problem, record, onward)
    require(length == stated, f"the code has length {length}")
    return "the code meets the definition" + (" for every such k" if onward else "")


def _no_better(record: Json, side: str, proofs: Path | None, effort: Effort | None, onward: bool) -> str:
    evidence = record[f"{side}_evidence"]
    refuted = next_better(record["problem"], record[side])
    asked = quantity(record["problem"])
    require(evidence[asked] == refuted, f"the evidence is not about {asked} {refuted}")
    if refuted < 0:
        require(evidence == {"rule": "trivial", "length": -1}, "the evidence has a rule, and nothing to refute")
        return "no length is negative"
    problem, length = instance_at(record["problem"], refuted)
    # This also bounds the work that the rules can be made to do.
    code_length = length_of(problem, record)
    longest = code_length - 1 if asked == "length" else code_length
    require(length <= longest, "it is above the upper bound that the code gives")
    if onward or "lengthen_at" in evidence:
        _check_lengthening(problem, evidence)
    established = check_evidence(problem, evidence, length, proofs, effort)
    if onward:
        established += f"; zeros inserted at position {evidence['lengthen_at']} carry this to every larger k"
    return established


def check_evidence(
    problem: Definition, evidence: Json, length: int, proofs: Path | None = None, effort: Effort | None = None
) -> str:
    """What shows that the problem has no code of this length."""
    rule, lead = evidence["rule"], ""
    require(rule != "trivial", "it has no evidence")
    is_linear = rule in LINEAR_RULES
    require(problem.is_linear or not is_linear, "evidence about linear codes says nothing of the others")
    if "through" in evidence:
        smaller = evidence["through"]
        _check_implication(problem, length, smaller, is_linear)
        same_metric = {"metric": problem.record["metric"], "alphabet": problem.q}
        problem, length = instance_at(same_metric | smaller | {"linear": is_linear}, 0)
        lead = f"a code would give {problem.size} words of length {length} at distance {smaller['distance']}, but "
    what = (
        f"{problem.size} words of length {length} at distance {problem.classical_distance}"
        if lead or "length" in problem.record
        else f"length {length}"
    )
    if "vertices" in evidence:  # here, so that they are looked at even if the time runs out
        problem.vertices(evidence)
    if rule in RULES:
        require(RULES[rule](problem, evidence, length), f"{IN_WORDS[rule]} does not rule out {what}")
        return f"{lead}{IN_WORDS[rule]}, recomputed exactly, rules {'them out' if lead else f'out {what}'}"
    if effort is None:
        raise Unchecked("it takes a search")
    if rule == "no-generator":
        return lead + check_no_generator(problem, evidence, length, effort)
    return lead + check_subgraph(problem, evidence, length, proofs, effort)


def _check_implication(problem: Definition, length: int, smaller: Json, is_linear: bool) -> None:
    code = Parameters(problem.k + length, problem.size, problem.classical_distance)
    if is_linear:
        require_a_field(problem)
    gives = would_give_linear if is_linear else would_give
    require(
        gives(problem.metric, code, Parameters(**smaller)), "a code would not give the one that the evidence is about"
    )


def _check_lengthening(problem: Definition, evidence: Json) -> None:
    """Inside a long enough run of zeros that all messages share, one more changes no weight and no distance."""
    run = max(problem.b, problem.weight.window if problem.weight else 1) - 1
    require(problem.k, "rows cannot be lengthened")
    require("lengthen_at" in evidence, "the evidence does not say where to lengthen its messages")
    require(
        not evidence.get("codewords") and "through" not in evidence, "evidence about all codewords cannot be lengthened"
    )
    messages, start = problem.vertices(evidence), evidence["lengthen_at"]
    shared = all(message[start : start + run] == "0" * run for message in messages)
    require(shared and start <= problem.k, f"the messages do not share {run} zeros at position {start}")


def _summary(record: Json) -> None:
    status = "optimal" if record["lower"] == record["upper"] else "bounded"
    require(record["lower"] <= record["upper"], "the lower bound is above the upper one")
    require(record["status"] == status, f"the status is {record['status']!r}, but the bounds say {status!r}")
    for bound in record["bounds"]:
        holds = bound["value"] <= record["upper"] if bound["side"] == "lower" else bound["value"] >= record["lower"]
        require(holds, f"the {bound['side']} bound {bound['name']} = {bound['value']} contradicts the result")
    if "sandwich" in record:
        sandwich = record["sandwich"]
        require(all(side["lower"] <= side["upper"] for side in sandwich.values()), "the sandwich has an empty interval")
        require(sandwich["D1"]["lower"] <= record["upper"], "the length for D^(1) contradicts the result")
        require(sandwich["D2"]["upper"] >= record["lower"], "the length for D^(2) contradicts the result")
