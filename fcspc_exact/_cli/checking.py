"""The commands that check: a result, a user's code, and the paper."""

import json
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Annotated

import typer

from fcspc_exact._checker.codes import least_distance
from fcspc_exact._checker.definition import metric_of
from fcspc_exact._checker.effort import Unchecked
from fcspc_exact._checker.generators import least_weight
from fcspc_exact._cli import arguments as flag
from fcspc_exact._cli.arguments import Flags, one_k, together
from fcspc_exact._cli.output import emit, spare
from fcspc_exact._errors import InputError
from fcspc_exact._input import workbook
from fcspc_exact._input.code_file import code_reading
from fcspc_exact._input.generators.file import Unlisted
from fcspc_exact._input.layouts import Hints
from fcspc_exact._input.text import read_bytes
from fcspc_exact._limits import MAX_UNIFORM_WORDS, whole
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.functions.weights import Weight
from fcspc_exact._problems.problem import GraphProblem
from fcspc_exact._results import verify as checks
from fcspc_exact._results.load import holds_results, locate
from fcspc_exact._results.own_codes import check_words
from fcspc_exact._results.rule import Rule
from fcspc_exact._spaces.metrics import space_named
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.window_space import window_space
from fcspc_exact._theorems.explain import explain as explained


def verify(
    path: Annotated[str, typer.Argument(help="A result file, a proof folder, a sweep file, or your own code.")],
    strict: Annotated[bool, typer.Option("--strict", help="Fail if a claim is left unchecked.")] = False,
    matrix: Annotated[str | None, typer.Option(metavar="FILE", help="PATH lists words for this matrix.")] = None,
    size: flag.Size = None,
    distance: flag.Distance = None,
    function: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="PATH lists codewords for this function, or with -k all a rule's words."),
    ] = None,
    k: flag.KOrAll = None,
    t: flag.T = None,
    data_distance: flag.DataDistance = None,
    alphabet: flag.Alphabet = None,
    metric: Annotated[str | None, typer.Option(metavar="NAME", help="For your own code.  [default: pair]")] = None,
    length: Annotated[
        int | None, typer.Option(metavar="N", help="The length of words that are given as numbers.")
    ] = None,
    generator: Annotated[bool, typer.Option("--generator", help="PATH is a generator matrix.")] = False,
    parity_check: Annotated[bool, typer.Option("--parity-check", help="PATH is a parity check matrix.")] = False,
    layout: flag.LayoutName = None,
    sheet: flag.Sheet = None,
    outputs: flag.Outputs = None,
    dont_care: flag.DontCare = None,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="Then the rest is not checked. Or inf.")] = 60,
    workers: flag.Workers = None,
    quiet: flag.Quiet = False,
) -> None:
    """Check a result or a code from the definitions, with no solver. Exits with 1 if anything is false.

    For a code with no problem named, print its size, its length and its least distances.
    """
    if generator and parity_check:
        raise InputError("give either --generator or --parity-check")
    if generator or parity_check:
        layout = "generator" if generator else "parity-check"
    posed = any(given is not None for given in (matrix, size, distance, function, k, t, data_distance))
    if not posed and metric is None and not (length or layout) and holds_results(path):
        report = checks.verify(
            path, strict=strict, time_limit=time_limit, workers=workers, progress=False if quiet else None
        )
        emit(repr(report))
        raise typer.Exit(0 if report.ok else 1)
    if matrix and (function or k or t or data_distance):
        raise InputError("give either --function with -k and -t, --matrix, or --size and --distance")
    chosen = space_named(metric or "pair", alphabet)
    code_sheet, problem_sheet = _sheets(sheet, path, matrix or function)
    of_problem = Hints(sheet=problem_sheet, outputs=together(outputs), dont_care=dont_care)
    may_be_large = layout in ("generator", "parity-check") and size is not None and size > MAX_UNIFORM_WORDS
    flags = Flags(chosen, size, distance, one_k(k), t, data_distance, of_problem, linear=may_be_large)
    problem = _posed(flags, matrix, function, is_for_every_k=k == "all") if posed else None
    rule_weight = _weight_of_a_rule(problem)
    hints = Hints(
        layout,
        code_sheet,
        chosen.q,
        length=whole("the length", length, 1, 10**5) if length else length,
        ring=chosen.ring,
    )
    if problem and not rule_weight:
        hints = replace(hints, k=problem.k or None, size=problem.size)
    try:
        code = code_reading(path, hints)
    except InputError:
        if metric is not None and not posed and holds_results(path):
            raise InputError(f"{path} is not a list of words; to check a result file, leave out --metric") from None
        raise
    if problem is None:
        spaces = dict.fromkeys([*(window_space(b, chosen.q) for b in (1, 2, 3, 4)), chosen])
        least = (f"  {space}: {_least_distance(code.content, space, chosen)}" for space in spaces)
        emit("\n".join([code.summary, *(["Least distance:", *least] if len(code.content) > 1 else [])]))
        return
    if isinstance(code.content, Unlisted):
        raise InputError(f"{path} spans {chosen.q}^{len(code.content)} words; name no problem to see its distances")
    report = check_words(problem, Rule(code.content, rule_weight.name) if rule_weight else code.content)
    as_a_rule = [f"As a rule: the word of a message is chosen by {rule_weight} mod {len(code.content)}."]
    asked = [] if report.ok else [f"The problem is {problem.symbol} ({problem.subject})."]
    emit("\n".join([*flags.shown, code.summary, *(as_a_rule if rule_weight else []), *asked, repr(report)]))
    raise typer.Exit(0 if report.ok else 1)


def _posed(flags: Flags, matrix: str | None, function: str | None, is_for_every_k: bool) -> GraphProblem:
    if not is_for_every_k:
        return flags.with_a_graph(matrix or function, is_matrix=bool(matrix))
    if function is None or flags.size is not None:
        raise InputError("-k all goes with --function and -t, and with no --size")
    return flags.for_every_k(function)


def _weight_of_a_rule(problem: GraphProblem | None) -> Weight | None:
    """Where the messages are too many to list, words can only be those of a rule on the function's weight."""
    if isinstance(problem, FunctionProblem) and not problem.function.is_listable:
        return problem.function.weight
    return None


def _least_distance(code: list[str], space: WordSpace, read_in: WordSpace) -> str:
    metric = metric_of(space.to_record())
    if isinstance(code, Unlisted) and str(space.ring) != str(read_in.ring):
        return f"not computed: its rows were read over {read_in.ring}"
    try:
        return str(least_weight(code, metric) if isinstance(code, Unlisted) else least_distance(code, metric))
    except Unchecked as reason:
        return f"not computed: {reason}"


def _sheets(sheet: str | None, code: str, problem: str | None) -> tuple[str | None, str | None]:
    """--sheet for the code's file and for the problem's. If only one of them has that sheet, it is meant for that."""
    if sheet is None or problem is None:
        return sheet, None
    in_code, in_problem = (_has_sheet(file, sheet) for file in (code, problem))
    return None if in_problem and not in_code else sheet, None if in_code and not in_problem else sheet


def _has_sheet(file: str, name: str) -> bool:
    with suppress(InputError):  # it is a function's name, or will be refused when it is read
        data = read_bytes(file)
        return data.startswith(workbook.SIGNATURE) and any(one.name == name for one in workbook.filled_sheets(data))
    return False


def explain(
    path: Annotated[str, typer.Argument(help="A result file or a proof folder; for prose, a sweep file too.")],
    format: Annotated[
        str, typer.Option(metavar="NAME", help="text, markdown, latex, or python for a script.")
    ] = "text",
    out: flag.Out = None,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="To check it and make it simple. Or inf.")] = 30,
) -> None:
    """Write a result as a theorem with its proof, or as a script that checks it."""
    spare([path, str(locate(path)[0])], out)
    emit(explained(path, format, time_limit=time_limit), out)


def paper(as_json: flag.Json = False) -> None:
    """Try each bound, example and construction of the paper against exact values."""
    from fcspc_exact._paper.audit import codes, redundancy

    general = codes.section_2, redundancy.section_3, codes.section_3_3
    special = redundancy.section_4, redundancy.section_5, redundancy.section_6, redundancy.section_7
    verdicts = (verdict for section in (*general, *special) for verdict in section())
    if as_json:
        emit(json.dumps([asdict(verdict) for verdict in verdicts]))
        return
    for found in verdicts:
        emit(f"{found.statement}, {found.verdict}: {found.claim}\n    tried on: {found.tried_on}\n    {found.detail}")
