"""Records in words, for the terminal and for notebooks."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

Record = dict[str, Any]

_SHOWN_WORDS = 32
_RULES = {
    "trivial": "no length is negative",
    "edge": "one pair needs this length by itself",
    "plotkin": "the Plotkin bound",
    "weighted-plotkin": "a weighted Plotkin bound",
    "singleton": "the Singleton bound",
    "sphere-packing": "the sphere-packing bound",
    "delsarte": "the Delsarte LP bound, in exact arithmetic",
    "columns": "a branching tree over the kinds of column, in exact arithmetic",
}


def span(lower: int, upper: int) -> str:
    return str(lower) if lower == upper else f"{lower}..{upper}"


def symbol(problem: Record) -> str:
    """N_p(7, 6), r_p^f(10, 3) and so on."""
    mark = {"pair": "_p", "hamming": ""}.get(problem["metric"], "_" + problem["metric"].partition("-")[0])
    if "t" in problem:
        return f"r{mark}^f({'k' if problem['k'] == 'all' else problem['k']}, {problem['t']})"
    return f"N{mark}({problem['size']}, {problem['distance']})" if "size" in problem else f"N{mark}(D)"


def function_name(problem: Record) -> str:
    if "weight" in problem:
        return f"a function of the {problem['weight']} weight"
    return str(problem.get("function", "a table of values"))


def metric_words(problem: Record) -> str:
    return f"{problem['metric'].replace('hamming', 'Hamming')} metric"


def subject(problem: Record) -> str:
    metric = metric_words(problem)
    if "t" in problem:
        return f"f = {function_name(problem)}, k = {problem['k']}, t = {problem['t']}, {metric}"
    return f"{problem.get('size') or len(problem['matrix'])} words, {metric}"


def statement(record: Record) -> str:
    lower, upper, name = record["lower"], record["upper"], symbol(record["problem"])
    return f"{name} = {lower}" if lower == upper else f"{lower} <= {name} <= {upper}"


def headline(record: Record) -> str:
    exact = record["lower"] == record["upper"]
    return statement(record) + (", proved optimal" if exact else ", an interval: the optimum was not determined")


def lower_reason(record: Record) -> str:
    evidence = record["lower_evidence"]
    if evidence["rule"] != "subgraph":
        return str(_RULES.get(evidence["rule"], evidence["rule"]))
    things = "messages" if "t" in record["problem"] else "rows"
    part = f" for {len(evidence['vertices'])} of the {things}" if "vertices" in evidence else ""
    basis = "DRAT proof kept" if "proof" in evidence else "a solver's word, until verify searches again"
    return f"no code of length {evidence['length']}{part}, by {evidence['solver']} ({basis})"


def upper_reason(record: Record) -> str:
    return f"a code from {record['upper_evidence']['origin']}, checked against the definition"


def gap(bound: int, interval: Record) -> tuple[int, int]:
    """The least and the most that a bound can be from the optimum."""
    ends = abs(bound - interval["lower"]), abs(bound - interval["upper"])
    return 0 if interval["lower"] <= bound <= interval["upper"] else min(ends), max(ends)


def bound_lines(bounds: list[Record], record: Record | None = None) -> Iterator[str]:
    """With a record, each bound's gap is its distance from the optimum."""
    width = max((len(bound["name"]) for bound in bounds), default=0)
    for bound in bounds:
        line = f"  {bound['name']:<{width}}  {'>=' if bound['side'] == 'lower' else '<='} {bound['value']:<4}"
        if record:
            least, most = gap(bound["value"], record)
            line += f"  gap {span(least, most)}" if most else "  tight"
        yield line.rstrip()


def code_lines(record: Record) -> Iterator[str]:
    held, k = record.get("encoder", record), record["problem"].get("k")
    words = held["words"]
    if not record["upper"]:
        yield "Code: every word is empty"
        return
    if "period" in held:
        yield f"Code: p(u) by w, the {held['weight']} weight of u, mod {held['period']}"
        ends = [f", u = {a}...{b}" for a in "01" for b in "01"] if held["ends"] else [""]
        parities = [", even ones", ", odd ones"] if held["parity"] else [""]
        names = (f"w = {w}{end}{parity}" for w in range(held["period"]) for end in ends for parity in parities)
    else:
        yield "Code: u, p(u)" if k else "Code:"
        names = (format(i, f"0{k}b") if k else str(i + 1) for i in range(len(words)))
    shown = list(islice(names, len(words) if len(words) <= _SHOWN_WORDS else 8))
    for name, word in zip(shown, words, strict=False):
        yield f"  {name:<{max(map(len, shown))}}  {word}"
    if len(words) > len(shown):
        yield f"  ... and {len(words) - len(shown)} more, all in the saved result"


def result_text(record: Record) -> str:
    lines = [
        headline(record),
        f"  {subject(record['problem'])}",
        f"  at least {record['lower']}: {lower_reason(record)}",
        f"  at most {record['upper']}: {upper_reason(record)}",
    ]
    if sandwich := record.get("sandwich"):
        below, above = (span(sandwich[name]["lower"], sandwich[name]["upper"]) for name in ("D1", "D2"))
        name, value = symbol({"metric": record["problem"]["metric"]})[:-3], span(record["lower"], record["upper"])
        lines.append(f"  Theorem 3.6: {name}(D^(1)) = {below} <= {value} <= {name}(D^(2)) = {above}")
    return "\n".join([*lines, "Analytic bounds:", *bound_lines(record["bounds"], record), *code_lines(record)])


def k_range(first: int, last: int | None) -> str:
    return f"k >= {first}" if last is None else f"k = {span(first, last)}"


def all_k_text(record: Record) -> str:
    tail = record["tail"]
    lines = [f"{symbol(record['problem'])} for every k >= 2", f"  {subject(record['problem'])}"]
    for stated in record["ranges"]:
        verdict = "proved optimal" if stated["lower"] == stated["upper"] else "an interval"
        ks = k_range(stated["k_from"], stated["k_to"])
        lines.append(f"  {ks:<10}  {span(stated['lower'], stated['upper']):<6}  {verdict}")
    lines += [
        f"For every k >= {tail['problem']['k']}:",
        f"  at least {tail['lower']}: {lower_reason(tail)}, which survives lengthening",
        f"  at most {tail['upper']}: {upper_reason(tail)}",
    ]
    return "\n".join([*lines, *code_lines(tail)])
