"""Hands results and their files to the checker."""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

from fcspc_exact._bounds.listing import analytic_bounds
from fcspc_exact._checker.agreement import crossings
from fcspc_exact._checker.claims import attempt, check_record
from fcspc_exact._checker.definition import Fault, require
from fcspc_exact._checker.effort import Effort, Unchecked, keep_time, until
from fcspc_exact._checker.form import check_form
from fcspc_exact._checker.report import Finding, Report
from fcspc_exact._claims.progress import is_sealed
from fcspc_exact._errors import InputError, printable
from fcspc_exact._files import PathLike
from fcspc_exact._options import Options
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.parsing import problem_from_record
from fcspc_exact._problems.problem import Json
from fcspc_exact._problems.question import Span
from fcspc_exact._results.describe import k_range, statement
from fcspc_exact._results.load import locate, proof_folders, read_lines
from fcspc_exact._results.record import AnyRecord, Record, parse_record
from fcspc_exact._results.result import AllKResult, Result, Saved

_FIRST_SECONDS = 2  # of search for each result of a sweep, before any gets more
_GRACE = 1.0  # seconds past the time limit for the checks that take no search


def verify(
    result: Result | AllKResult | PathLike,
    *,
    strict: bool = False,
    time_limit: float | None = 60,
    workers: int | None = None,
    progress: bool | None = None,
) -> Report:
    """Check a result, a result file, a proof folder or a sweep file, with no solver and no code of the search.

    A claim that cannot be established within `time_limit` seconds, for the whole call, is reported as not
    checked. With `strict`, that fails the report. `workers` is the number of threads that search again.
    """
    options = Options(time_limit=time_limit, workers=workers, progress=progress)
    entries, unread = _entries(result)
    with options.status_line() as show, until(options.deadline() + _GRACE):
        found = _findings(entries, Effort(options.deadline(), options.worker_count), show)
    if len(entries) > 1:
        return _sweep_report(entries, found, unread, strict)
    sound = _verdicts(found[0]) <= {"checked"}
    return Report((*found[0], *unread), _established(parse_record(entries[0].record)) if sound else "", strict)


class _Entry(NamedTuple):
    place: str
    record: Json
    proofs: Path | None


def _entries(result: Result | AllKResult | PathLike) -> tuple[list[_Entry], list[Finding]]:
    """The records, and what could not be read."""
    if isinstance(result, Saved):
        return [_Entry("the result", result._record.to_dict(), result._proofs)], []
    entries, unread = list[_Entry](), list[Finding]()
    folders: list[PathLike] = [*proof_folders(result)]
    for source in folders or [result]:
        file, proofs = locate(source)
        records, torn = read_lines(file)
        if not records:
            raise InputError(f"{file} holds no whole result")
        folder = printable(f"folder {Path(source).name}") if folders else None
        entries += [_Entry(folder or f"line {line}", record, proofs) for line, record in records.items()]
        if torn:
            unread.append(
                Finding("not checked", f"{folder or f'line {torn}'}: the last line is torn, and was not read")
            )
    return entries, unread


def _verdicts(findings: list[Finding]) -> set[str]:
    return {verdict for verdict, _ in findings}


def _findings(entries: list[_Entry], effort: Effort, show: Callable[[str], None]) -> list[list[Finding]]:
    several = len(entries) > 1

    def check(i: int, seconds: float) -> list[Finding]:
        name = f"checking result {i + 1} of {len(entries)}" if several else "checking"
        show(name)
        deadline = min(effort.deadline, time.monotonic() + seconds)
        own = replace(effort, deadline=deadline, show=lambda text: show(f"{name}, {text}"))
        return list(check_record(entries[i].record, entries[i].proofs, own))

    found = [list(attempt("form", partial(check_form, entry.record))) for entry in entries]
    formed, beside = [i for i, faults in enumerate(found) if not faults], dict[int, list[Finding]]()
    # In a sweep the quick checks come first, so that one long search does not leave them undone.
    for i in formed:
        found[i] = check(i, 0 if several else math.inf)
        beside[i] = [] if "FAULT" in _verdicts(found[i]) else list(_beside_the_value(entries[i].record))
    rounds = (_FIRST_SECONDS, math.inf) if effort.deadline < math.inf else (math.inf,)
    for seconds, i in product(rounds if several else (), formed):
        if "not checked" in _verdicts(found[i]) and time.monotonic() < effort.deadline:
            again = zip(found[i], check(i, seconds), strict=True)
            found[i] = [later if first.verdict == "not checked" else first for first, later in again]
    for i in formed:
        found[i] += beside[i]
    for one, other, text in crossings([entries[i].record for i in formed]):
        if one != other:
            where = entries[formed[other]].place
            found[formed[one]].append(Finding("FAULT", f"its bounds and those of {where} cross: {text}"))
    return found


def _beside_the_value(held: Json) -> Iterator[Finding]:
    """The fields that no bound rests on."""
    try:
        keep_time()
        record = parse_record(held)
    except InputError as error:
        yield Finding("FAULT", f"the problem: {error}")
        return
    except Unchecked as reason:
        yield Finding("not checked", f"analytic bounds: {reason}")
        return
    yield from attempt("analytic bounds", partial(_recomputed, record.parts))
    for part, fields in zip(record.parts, [*held["results"], held["tail"]] if "tail" in held else [held], strict=True):
        if "progress" in fields and not is_sealed(fields["progress"], part.problem.id):
            yield Finding("FAULT", "progress: it has been changed, or is another problem's; remove the field")


def _recomputed(parts: list[Record]) -> str | None:
    for part in (part for part in parts if part.bounds):
        keep_time()
        listed = analytic_bounds(part.problem)
        for bound in part.bounds:
            require(bound in listed, f"no formula gives {bound.name} = {bound.value}")
        if missing := [bound.name for bound in listed if bound not in part.bounds]:
            raise Unchecked(f"the list lacks {missing[0]}, so a table's best bound may not be the best")
    count = sum(len(part.bounds) for part in parts)
    return f"all {count} recomputed, by the formulas that first gave them" if count else None


def _established(record: AnyRecord) -> str:
    problem = record.problem
    if isinstance(record, Record):
        doubt = "" if record.status == "optimal" else "; the value itself is not determined"
        return f"{statement(record)} ({problem.subject}){doubt}"
    ranges = (f"{Span(one.lower, one.upper)} for {k_range(one.k_from, one.k_to)}" for one in record.ranges)
    return f"{problem.symbol} is {', '.join(ranges)} ({problem.subject})"


def _sweep_report(entries: list[_Entry], found: list[list[Finding]], unread: list[Finding], strict: bool) -> Report:
    """What is wrong or unchecked, and a count of the rest."""
    findings: list[Finding] = []
    passed, metrics = Counter[str](), set[str]()
    for (name, record, _), own in zip(entries, found, strict=True):
        with suppress(Fault, InputError):
            check_form(record)
            problem = problem_from_record(record.get("tail", record)["problem"])
            if isinstance(problem, FunctionProblem):
                problem = replace(problem, all_k="tail" in record)
            name += f", {problem.symbol} ({problem.subject})"
            metrics.add(f"linear, {problem.space}" if problem.is_linear else str(problem.space))
        findings += [Finding(verdict, f"{name}, {text}") for verdict, text in own if verdict != "checked"]
        if _verdicts(own) <= {"checked"}:
            passed[record["status"]] += 1
    findings.append(
        Finding("checked", f"{passed.total()} of {len(entries)} results, with their analytic bounds recomputed")
    )
    counts = f"{passed['optimal']} exact values and {passed['bounded']} intervals ({'; '.join(sorted(metrics))})"
    return Report((*findings, *unread), counts, strict)
