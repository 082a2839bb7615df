"""Records in words, for the terminal and for notebooks."""

from collections.abc import Iterator, Sequence

from fcspc_exact._bounds.bound import Bound
from fcspc_exact._claims.evidence import NoGenerator, Searched, Subgraph, Trivial
from fcspc_exact._claims.progress import Progress
from fcspc_exact._errors import printable
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.problem import Problem
from fcspc_exact._problems.question import Question, Span
from fcspc_exact._results.record import AllKRecord, AnyRecord, Record, Sandwich
from fcspc_exact._spaces.words import length_for

_MOST_IN_DIGITS = 10**7
_OUT_OF_REACH = 100 * 365 * 86400


def value_text(value: int, question: Question) -> str:
    """A large linear code's size is shown as a power."""
    if question.base and value > _MOST_IN_DIGITS:
        return f"{question.base}^{length_for(value, question.base)}"
    return str(value)


def _ends(record: Record) -> list[str]:
    return [value_text(end, record.problem.question) for end in record.span]


def statement(record: Record) -> str:
    (lower, upper), name = _ends(record), record.problem.symbol
    return f"{name} = {lower}" if lower == upper else f"{lower} <= {name} <= {upper}"


def headline(record: Record) -> str:
    if record.status != "optimal":
        return f"{statement(record)}, an interval: the optimum was not determined"
    return f"{statement(record)}, proved optimal{record.code.among(record.problem)}"


def _named_value(problem: Problem, value: int) -> str:
    quantity = "redundancy" if problem.k else problem.question.quantity
    return f"{quantity} {value_text(value, problem.question)}"


def _no_better(record: Record) -> str:
    problem, evidence = record.problem, record.evidence
    if isinstance(evidence, Trivial):
        return evidence.in_words
    value, goal = _named_value(problem, evidence.value), evidence.through
    because = ""
    if goal and goal != problem.instance(evidence.value).goal:
        smaller = f"{goal.size} words of length {goal.length} at distance {goal.distance}"
        because = f", since such a code would give {smaller}"
    if not isinstance(evidence, Searched):
        return f"{evidence.in_words} rules out {value}{because}"
    code = "linear code" if isinstance(evidence, NoGenerator) else "code"
    part = f" for {len(evidence.vertices)} of the {problem.vertex_kind}s" if evidence.vertices and not goal else ""
    has_proof = isinstance(evidence, Subgraph) and evidence.proof
    basis = (
        "it names a DRAT proof, which verify reads from the proof folder"
        if has_proof
        else "verify checks this by a search of its own"
    )
    return f"there is no {code} of {value}{part}{because} (according to {evidence.solver}; {basis})"


def reasons(record: Record) -> tuple[str, ...]:
    """For the lower bound and for the upper one."""
    code = f"a code was found and checked against the definition (source: {record.code.origin})"
    return record.problem.question.lower_and_upper(code, _no_better(record))


def duration(seconds: float) -> str:
    """To about one digit, which is all that an estimate has."""
    units = (("years", 365 * 86400), ("days", 86400), ("hours", 3600), ("minutes", 60), ("seconds", 1))
    unit, length = next((unit for unit in units if seconds >= 2 * unit[1]), units[-1])
    return f"{max(float(f'{seconds / length:.1g}'), 1):.0f} {unit}".replace("1 seconds", "1 second")


def outlook(problem: Problem, progress: Progress) -> str:
    """Random paths and the rate so far both miss work that sits in a few rare cases, so it often runs low."""
    step = f"deciding {_named_value(problem, progress.value)}"
    left = progress.seconds_left
    if left is None:
        return f"{step} has just begun"
    if left > _OUT_OF_REACH:
        return f"{step} by complete search is out of reach, at over 100 years of one core"
    spent = duration(progress.seconds)
    return f"{step} has taken {spent} of one core; an estimate, often far too low, is {duration(left)} more"


def _cost_lines(record: Record) -> Iterator[str]:
    if record.progress:
        yield f"  to narrow it: {outlook(record.problem, record.progress)}"
        if 0 < (record.progress.seconds_left or 0) <= _OUT_OF_REACH:
            yield "    The estimate misses rare hard cases, so it can take hundreds of times as long."
        if record.span.upper - record.span.lower > 1:
            yield "    The steps after this one may cost far more."
    elif record.status == "bounded" and record.run and record.run.method == "auto" and record.run.seconds > 5:
        yield "  to narrow it: no estimate can be given, since none of the searches that estimate their cost has begun"


def gap(bound: int, span: Span) -> Span:
    """The least and the most that a bound can be from the optimum."""
    ends = abs(bound - span.lower), abs(bound - span.upper)
    return Span(0 if span.lower <= bound <= span.upper else min(ends), max(ends))


def bound_lines(bounds: Sequence[Bound], question: Question, span: Span | None = None) -> Iterator[str]:
    """With the optimum's span, each bound's gap is its distance from the optimum."""
    width = max((len(bound.name) for bound in bounds), default=0)
    for bound in bounds:
        sign = ">=" if bound.side == "lower" else "<="
        line = f"  {bound.name:<{width}}  {sign} {value_text(bound.value, question):<4}"
        if span:
            off = gap(bound.value, span)
            if not off.upper:
                line += "  tight"
            elif not question.base or off.upper <= _MOST_IN_DIGITS:
                line += f"  gap {off}"
        yield line.rstrip()


def _sides(record: Record) -> list[str]:
    (lower, upper), (for_lower, for_upper) = _ends(record), reasons(record)
    return [f"  at least {lower}: {for_lower}", f"  at most {upper}: {for_upper}"]


def text(record: AnyRecord, rest: str | None = "which save() writes with the rest") -> str:
    return _result_text(record, rest) if isinstance(record, Record) else _all_k_text(record, rest)


def _subject(record: AnyRecord) -> str:
    return f"  {printable(record.label)}: {record.problem.subject}" if record.label else f"  {record.problem.subject}"


def _sandwich_line(record: Record, sandwich: Sandwich) -> str:
    problem, name = record.problem, f"N{record.problem.space.mark}"
    title = "Theorem 3.6" if isinstance(problem, FunctionProblem) and problem.is_as_in_paper else "Sandwich"
    chain = f"{name}(D^(1)) = {sandwich.below} <= {record.span} <= {name}(D^(2)) = {sandwich.above}"
    return f"  {title}: {chain}" + ("" if sandwich.evidence else " (not checked: the file keeps no evidence for it)")


def _result_text(record: Record, rest: str | None) -> str:
    lines = [headline(record), _subject(record), *_sides(record), *_cost_lines(record)]
    if record.sandwich:
        lines.append(_sandwich_line(record, record.sandwich))
    return "\n".join(
        [
            *lines,
            "Analytic bounds:",
            *bound_lines(record.bounds, record.problem.question, record.span),
            *record.code.lines(record.problem, rest),
        ]
    )


def k_range(first: int, last: int | None) -> str:
    return f"k >= {first}" if last is None else f"k = {Span(first, last)}"


def _all_k_text(record: AllKRecord, rest: str | None) -> str:
    lines = [f"{record.problem.symbol} for every k >= 2", _subject(record)]
    for part, span in zip(record.ranges, record.spans, strict=True):
        verdict = "proved optimal" if span.lower == span.upper else "an interval"
        lines.append(f"  {k_range(part.k_from, part.k_to):<10}  {span!s:<6}  {verdict}")
    lines += [f"These two sides hold for every k >= {record.tail.problem.k}:", *_sides(record.tail)]
    return "\n".join([*lines, *record.tail.code.lines(record.tail.problem, rest)])
