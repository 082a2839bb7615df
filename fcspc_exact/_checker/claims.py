"""Goes through everything that a record claims."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from fcspc_exact._checker.codes import check_code
from fcspc_exact._checker.counting import RULES
from fcspc_exact._checker.definition import Definition, Fault, Record, quantity, question, require
from fcspc_exact._checker.effort import Effort, Unchecked
from fcspc_exact._checker.refutation import check_subgraph
from fcspc_exact._checker.report import Finding

# Functions whose pattern of equal values repeats with the weight and does not depend on k.
_FOR_ALL_K = ("pair-weight", "hamming-weight", "pair-weight-distribution", "hamming-weight-distribution", "parity")


def attempt(claim: str, check: Callable[[], str | None]) -> Iterator[Finding]:
    """`check` says what it established, or raises."""
    try:
        if established := check():
            yield Finding("checked", f"{claim}: {established}")
    except Fault as fault:
        yield Finding("FAULT", f"{claim}: {fault}")
    except Unchecked as reason:
        yield Finding("not checked", f"{claim}: {reason}")


def check_record(record: Record, proofs: Path | None = None, effort: Effort | None = None) -> Iterator[Finding]:
    """For a record whose form is right. `proofs` holds its proof files. With no `effort`, nothing is searched."""
    if "ranges" not in record:
        yield from _check_result(record, proofs, effort)
        return
    yield from (findings := list(attempt("ranges", lambda: _ranges(record))))
    if findings[0].verdict == "checked":
        for part in record["results"]:
            yield from _check_result(part, proofs, effort, f"k = {part['problem']['k']}, ")
        yield from _check_result(record["tail"], proofs, effort, f"k >= {record['tail']['problem']['k']}, ", True)


def _check_result(
    record: Record, proofs: Path | None, effort: Effort | None, prefix: str = "", onward: bool = False
) -> Iterator[Finding]:
    reached, bounded = ("lower", "upper") if "length" in record["problem"] else ("upper", "lower")
    code, evidence = (
        partial(_code, record, reached, onward),
        partial(_no_better, record, bounded, proofs, effort, onward),
    )
    yield from attempt(f"{prefix}{reached} bound {record[reached]}", code)
    yield from attempt(f"{prefix}{bounded} bound {record[bounded]}", evidence)
    yield from attempt(f"{prefix}summary", lambda: _summary(record))


def _code(record: Record, side: str, onward: bool) -> str:
    problem, stated = question(record["problem"], record[side])
    length = check_code(problem, record, onward)
    require(length == stated, f"the code has length {length}")
    return "the code meets the definition" + (" for every such k" if onward else "")


def _no_better(record: Record, side: str, proofs: Path | None, effort: Effort | None, onward: bool) -> str:
    evidence, refuted = record[f"{side}_evidence"], record[side] + (1 if side == "upper" else -1)
    asked = quantity(record["problem"])
    require(evidence[asked] == refuted, f"the evidence is not about {asked} {refuted}")
    if refuted < 0:
        require(evidence == {"rule": "trivial", "length": -1}, "the evidence has a rule, and nothing to refute")
        return "no length is negative"
    problem, length = question(record["problem"], refuted)
    # This also bounds the work that the rules can be made to do.
    longest = len(record.get("encoder", record)["words"][0]) - (side == "lower")
    require(length <= longest, "it is above the upper bound that the code gives")
    if onward or "lengthen_at" in evidence:
        _check_lengthening(problem, evidence)
    established = check_evidence(problem, evidence, length, proofs, effort)
    if onward:
        established += f"; zeros inserted at position {evidence['lengthen_at']} carry this to every larger k"
    return established


def check_evidence(
    problem: Definition, evidence: Record, length: int, proofs: Path | None = None, effort: Effort | None = None
) -> str:
    """What shows that the problem has no code of this length."""
    rule, lead = evidence["rule"], ""
    require(rule != "trivial", "it has no evidence")
    if smaller := evidence.get("through"):
        require(_would_give(problem, length, smaller), "a code would not give the one that the evidence is about")
        problem, length = question(problem.metric | smaller, 0)
        lead = f"a code would give {problem.size} words of length {length} at distance {smaller['distance']}, but "
    what = (
        f"{problem.size} words of length {length} at distance {problem.classical_distance}"
        if lead or "length" in problem.record
        else f"length {length}"
    )
    if "vertices" in evidence:  # here, so that they are looked at even if the time runs out
        problem.vertices(evidence)
    if rule != "subgraph":
        require(RULES[rule](problem, evidence, length), f"the {rule} bound does not rule out {what}")
        return f"{lead}the {rule} bound, recomputed exactly, rules out {'them' if lead else what}"
    if effort is None:
        raise Unchecked("it takes a search")
    return lead + check_subgraph(problem, evidence, length, proofs, effort)


def _would_give(problem: Definition, length: int, smaller: Record) -> bool:
    """By dropping words and padding with zeros. In the Hamming metric also by a parity bit; by dropping a column, which
    costs 1 of the distance; and by keeping the words with a column's commonest symbol."""
    n, size, least = problem.k + length, problem.size, problem.classical_distance
    if problem.b == 1 and (n > smaller["length"] or least < smaller["distance"]):
        odd = least % 2 if problem.q == 2 else 0
        n, least = n + odd, least + odd
        shortened = max(n - smaller["length"] - max(least - smaller["distance"], 0), 0)
        n, size = smaller["length"], -(-size // problem.q**shortened)
    return bool(n <= smaller["length"] and size >= smaller["size"] and least >= smaller["distance"])


def _check_lengthening(problem: Definition, evidence: Record) -> None:
    """Inside a long enough run of zeros that all messages share, one more changes no weight and no distance."""
    run = max(problem.b, problem.weight_window) - 1
    require(problem.k, "rows cannot be lengthened")
    require("lengthen_at" in evidence, "the evidence does not say where to lengthen its messages")
    require(
        not evidence.get("codewords") and "through" not in evidence, "evidence about all codewords cannot be lengthened"
    )
    messages, start = problem.vertices(evidence), evidence["lengthen_at"]
    shared = all(message[start : start + run] == "0" * run for message in messages)
    require(shared and start <= problem.k, f"the messages do not share {run} zeros at position {start}")


def _summary(record: Record) -> None:
    status = "optimal" if record["lower"] == record["upper"] else "bounded"
    require(record["lower"] <= record["upper"], "the lower bound is above the upper one")
    require(record["status"] == status, f"the status is {record['status']!r}, but the bounds say {status!r}")
    for bound in record["bounds"]:
        holds = bound["value"] <= record["upper"] if bound["side"] == "lower" else bound["value"] >= record["lower"]
        require(holds, f"the {bound['side']} bound {bound['name']} = {bound['value']} contradicts the result")
    if sandwich := record.get("sandwich"):
        require(all(side["lower"] <= side["upper"] for side in sandwich.values()), "the sandwich has an empty interval")
        require(sandwich["D1"]["lower"] <= record["upper"], "the length for D^(1) contradicts the result")
        require(sandwich["D2"]["upper"] >= record["lower"], "the length for D^(2) contradicts the result")


def _ranges(record: Record) -> str:
    tail = record["tail"]
    require(record["problem"]["function"].partition(":")[0] in _FOR_ALL_K, "this function's values depend on k")
    for part in [*record["results"], tail]:
        same = {**part["problem"], "k": "all"} == record["problem"]
        require(same, f"the result for k = {part['problem']['k']} is about another problem")
    single = {part["problem"]["k"]: part for part in record["results"]}
    beyond = max([*single, tail["problem"]["k"]]) + 1
    expected: int | None = 2
    for stated in record["ranges"]:
        start, end = stated["k_from"], stated["k_to"]
        require(start == expected, f"there is a gap or an overlap: a range starts at k = {start}, not {expected}")
        require(end is None or end >= start, f"the range from k = {start} is empty")
        for k in range(start, min(max(start, beyond), end or start + beyond) + 1):
            known = [part for part in (single.get(k), tail if k >= tail["problem"]["k"] else None) if part]
            require(known, f"nothing covers k = {k}")
            lower, upper = max(part["lower"] for part in known), min(part["upper"] for part in known)
            require(lower <= upper, f"the bounds for k = {k} cross: at least {lower}, at most {upper}")
            require(stated["lower"] <= lower and upper <= stated["upper"], f"k = {k} is shown to be {lower}..{upper}")
        expected = None if end is None else end + 1
    require(expected is None, f"there is a gap: no range covers k = {expected}")
    exact = all(stated["lower"] == stated["upper"] for stated in record["ranges"])
    require(record["status"] == ("optimal" if exact else "bounded"), "the status does not match the ranges")
    return "they cover every k >= 2 and claim no more than the results below"
