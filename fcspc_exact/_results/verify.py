"""Hands results and their files to the checker."""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from fcspc_exact._bounds.bound import Bound
from fcspc_exact._bounds.listing import list_bounds
from fcspc_exact._checker.agreement import crossings
from fcspc_exact._checker.claims import attempt, check_record
from fcspc_exact._checker.definition import Fault
from fcspc_exact._checker.effort import Effort
from fcspc_exact._checker.form import check_form
from fcspc_exact._checker.report import Finding, Report
from fcspc_exact._errors import InputError
from fcspc_exact._files import PathLike
from fcspc_exact._options import Options
from fcspc_exact._problems.problem import Json
from fcspc_exact._results.describe import k_range, statement
from fcspc_exact._results.load import locate, proof_folders, read_lines
from fcspc_exact._results.record import AnyRecord, Record, Span, parse_record
from fcspc_exact._results.result import AllKResult, Result, Saved

_FIRST_SECONDS = 2  # for each result of a sweep, so that one long search does not leave the quick ones unchecked


def verify(
    result: Result | AllKResult | PathLike,
    *,
    strict: bool = False,
    time_limit: float | None = 60,
    workers: int | None = None,
    progress: bool | None = None,
) -> Report:
    """Check a result, a result file, a proof folder or a sweep file, with no solver and no code of the search.

    A lower bound that cannot be established within `time_limit` seconds, for the whole call, is reported as not
    checked. With `strict`, that fails the report. `workers` is the number of threads that search again.
    """
    options = Options(time_limit=time_limit, workers=workers, progress=progress)
    entries = _entries(result)
    with options.status_line() as show:
        found = _findings(entries, Effort(options.deadline(), options.lanes), show)
    if len(entries) > 1:
        return _sweep_report(entries, found, strict)
    faulty = any(verdict == "FAULT" for verdict, _ in found[0])
    return Report(tuple(found[0]), "" if faulty else _established(parse_record(entries[0].record)), strict)


class _Entry(NamedTuple):
    place: str
    record: Json
    proofs: Path | None


def _entries(result: Result | AllKResult | PathLike) -> list[_Entry]:
    if isinstance(result, Saved):
        return [_Entry("the result", result._record.to_dict(), result._proofs)]
    if folders := proof_folders(result):
        return [entry._replace(place=f"folder {folder.name}") for folder in folders for entry in _entries(folder)]
    file, proofs = locate(result)
    if not (records := read_lines(file)):
        raise InputError(f"{file} holds no whole result")
    return [_Entry(f"line {line}", record, proofs) for line, record in records.items()]


def _findings(entries: list[_Entry], effort: Effort, show: Callable[[str], None]) -> list[list[Finding]]:
    several = len(entries) > 1

    def check(i: int, seconds: float) -> list[Finding]:
        name = f"checking result {i + 1} of {len(entries)}" if several else "checking"
        show(name)
        deadline = min(effort.deadline, time.monotonic() + seconds)
        own = replace(effort, deadline=deadline, show=lambda text: show(f"{name}, {text}"))
        return list(check_record(entries[i].record, entries[i].proofs, own))

    found = [list(attempt("form", partial(check_form, entry.record))) for entry in entries]
    formed = [i for i, faults in enumerate(found) if not faults]
    for i in formed:
        found[i] = check(i, _FIRST_SECONDS if several else math.inf)
    for i in formed:
        verdicts = {verdict for verdict, _ in found[i]}
        if "not checked" in verdicts and several and time.monotonic() < effort.deadline:
            found[i] = check(i, math.inf)
        if "FAULT" not in verdicts:
            found[i] += _beside_the_value(entries[i].record)
    for one, other, text in crossings([entries[i].record for i in formed]):
        if one != other:
            where = entries[formed[other]].place
            found[formed[one]].append(Finding("FAULT", f"its bounds and those of {where} cross: {text}"))
    return found


def _beside_the_value(held: Json) -> Iterator[Finding]:
    try:
        record = parse_record(held)
    except InputError as error:
        yield Finding("FAULT", f"the problem: {error}")
        return
    parts = [record] if isinstance(record, Record) else [*record.results, record.tail]
    wrong: list[Bound] = []
    for part in parts:
        listed = [bound for bound, _ in list_bounds(part.problem)]
        wrong += [bound for bound in part.bounds if bound not in listed]
    for bound in wrong:
        yield Finding("FAULT", f"analytic bounds: no formula gives {bound.name} = {bound.value}")
    if not wrong and (count := sum(len(part.bounds) for part in parts)):
        yield Finding("checked", f"analytic bounds: all {count} recomputed, by the formulas that first gave them")
    if "sandwich" in held:
        yield Finding("note", "the sandwich carries no evidence, and was only tested not to contradict the result")


def _established(record: AnyRecord) -> str:
    problem = record.problem
    if isinstance(record, Record):
        doubt = "" if record.status == "optimal" else "; the value itself is not determined"
        return f"{statement(record)} ({problem.subject}){doubt}"
    ranges = (f"{Span(one.lower, one.upper)} for {k_range(one.k_from, one.k_to)}" for one in record.ranges)
    return f"{problem.symbol} is {', '.join(ranges)} ({problem.subject})"


def _sweep_report(entries: list[_Entry], found: list[list[Finding]], strict: bool) -> Report:
    """What is wrong or unchecked, and a count of the rest."""
    findings: list[Finding] = []
    passed, metrics = Counter[str](), set[str]()
    for (name, record, _), own in zip(entries, found, strict=True):
        with suppress(Fault, InputError):
            check_form(record)
            problem = parse_record(record).problem
            name += f", {problem.symbol} ({problem.subject})"
            metrics.add(str(problem.metric))
        findings += [Finding(verdict, f"{name}, {text}") for verdict, text in own if verdict != "checked"]
        if all(verdict in ("checked", "note") for verdict, _ in own):
            passed[record["status"]] += 1
    findings.append(
        Finding("checked", f"{passed.total()} of {len(entries)} results, with their analytic bounds recomputed")
    )
    counts = f"{passed['optimal']} exact values and {passed['bounded']} intervals ({'; '.join(sorted(metrics))})"
    return Report(tuple(findings), counts, strict)
