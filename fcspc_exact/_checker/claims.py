"""Goes through everything that a record claims."""

from collections.abc import Callable, Iterator
from pathlib import Path

from fcspc_exact._checker.codes import check_code
from fcspc_exact._checker.counting import RULES
from fcspc_exact._checker.definition import Definition, Fault, Record, require
from fcspc_exact._checker.drat import check_refutation
from fcspc_exact._checker.formula import Formula
from fcspc_exact._checker.report import Finding

# Functions whose pattern of equal values repeats with the weight and does not depend on k.
_FOR_ALL_K = ("pair-weight", "hamming-weight", "pair-weight-distribution", "hamming-weight-distribution", "parity")


def attempt(claim: str, check: Callable[[], Finding | None]) -> Iterator[Finding]:
    try:
        if finding := check():
            yield Finding(finding.verdict, f"{claim}: {finding.text}")
    except Fault as fault:
        yield Finding("FAULT", f"{claim}: {fault}")
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        yield Finding("FAULT", f"{claim}: its evidence is malformed ({type(error).__name__}: {error})")


def check_record(record: Record, proofs: Path | None) -> Iterator[Finding]:
    """`proofs` is the folder that must hold the proof files that the record names."""
    return _check_all_k(record, proofs) if "ranges" in record else _check_result(record, proofs)


def _check_result(record: Record, proofs: Path | None, prefix: str = "", onward: bool = False) -> Iterator[Finding]:
    problem = Definition(record["problem"])
    yield from attempt(f"{prefix}upper bound {record['upper']}", lambda: _upper(problem, record, onward))
    yield from attempt(f"{prefix}lower bound {record['lower']}", lambda: _lower(problem, record, proofs, onward))
    yield from attempt(f"{prefix}summary", lambda: _summary(record))


def _upper(problem: Definition, record: Record, onward: bool) -> Finding:
    length = check_code(problem, record, onward)
    require(length == record["upper"], f"the code has length {length}")
    return Finding("checked", "the code meets the definition" + (" for every such k" if onward else ""))


def _lower(problem: Definition, record: Record, proofs: Path | None, onward: bool) -> Finding:
    evidence, length = record["lower_evidence"], record["lower"] - 1
    if length < 0:
        return Finding("checked", "no length is negative")
    require(record["lower"] <= record["upper"], "it is above the upper bound")
    require(evidence.get("length") == length, f"the evidence is not about length {length}")
    rule, vertices = evidence["rule"], problem.vertices(evidence)
    lengthened = _lengthening(problem, evidence) if onward else ""
    if rule != "subgraph":
        require(rule in RULES, f"there is no rule {rule!r}")
        require(RULES[rule](problem, evidence, length), f"the {rule} bound does not rule out length {length}")
        return Finding("checked", f"the {rule} bound, recomputed exactly, rules out length {length}{lengthened}")
    claim = f"{len(vertices)} {'messages' if problem.k else 'rows'} have no code of length {length}"
    if "proof" not in evidence:
        return Finding("not checked", f"it rests on the word of {evidence['solver']} that {claim}")
    if proofs is None:
        return Finding("not checked", f"the proof that {claim} is kept elsewhere; verify its folder")
    require(Path(evidence["proof"]).name == evidence["proof"], "the proof's name is not a plain file name")
    check_refutation(Formula(problem, vertices, length), proofs, evidence["proof"])
    return Finding("checked", f"a DRAT proof shows that {claim}{lengthened}")


def _lengthening(problem: Definition, evidence: Record) -> str:
    """Inside a long enough run of zeros that all messages share, one more changes no weight and no distance."""
    run = max(problem.b, problem.weight_window) - 1
    messages, start = problem.vertices(evidence), evidence["lengthen_at"]
    shared = 0 <= start <= problem.k and all(message[start : start + run] == "0" * run for message in messages)
    require(shared and not evidence.get("codewords"), f"the messages do not share {run} zeros at position {start}")
    return f"; zeros inserted at position {start} carry this to every larger k"


def _summary(record: Record) -> None:
    status = "optimal" if record["lower"] == record["upper"] else "bounded"
    require(record["status"] == status, f"the status is {record['status']!r}, but the bounds say {status!r}")
    for bound in record["bounds"]:
        holds = bound["value"] <= record["upper"] if bound["side"] == "lower" else bound["value"] >= record["lower"]
        require(holds, f"the {bound['side']} bound {bound['name']} = {bound['value']} contradicts the result")


def _check_all_k(record: Record, proofs: Path | None) -> Iterator[Finding]:
    yield from attempt("ranges", lambda: _ranges(record))
    for part in record["results"]:
        yield from _check_result(part, proofs, f"k = {part['problem']['k']}, ")
    yield from _check_result(record["tail"], proofs, f"k >= {record['tail']['problem']['k']}, ", onward=True)


def _ranges(record: Record) -> Finding:
    tail = record["tail"]
    require(Definition(tail["problem"]).name in _FOR_ALL_K, "this function's values depend on k")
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
        for k in range(start, min(max(start, beyond), end or 10**9) + 1):
            known = [part for part in (single.get(k), tail if k >= tail["problem"]["k"] else None) if part]
            require(known, f"nothing covers k = {k}")
            lower, upper = max(part["lower"] for part in known), min(part["upper"] for part in known)
            require(stated["lower"] <= lower and upper <= stated["upper"], f"k = {k} is shown to be {lower}..{upper}")
        expected = None if end is None else end + 1
    require(expected is None, f"there is a gap: no range covers k = {expected}")
    exact = all(stated["lower"] == stated["upper"] for stated in record["ranges"])
    require(record["status"] == ("optimal" if exact else "bounded"), "the status does not match the ranges")
    return Finding("checked", "they cover every k >= 2 and claim no more than the results below")
