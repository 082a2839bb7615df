"""The call `explain`: a result is checked, made a theorem, and written out."""

import json
import time
from pathlib import Path

from fcspc_exact._errors import InputError, unknown
from fcspc_exact._files import PathLike
from fcspc_exact._options import Options, one_or_several
from fcspc_exact._results.load import locate
from fcspc_exact._results.merge import Source, gather
from fcspc_exact._results.record import AllKRecord, AnyRecord, Record, parse_record, to_json
from fcspc_exact._results.result import Saved, result_of
from fcspc_exact._results.verify import verify
from fcspc_exact._theorems.prose.writers import WRITERS

FORMATS = (*WRITERS, "python")
_GRACE = 1  # seconds past the time limit, so that a long check leaves a little time to make the proof simple


def explain(result: Source, format: str = "text", *, time_limit: float | None = 30) -> str:
    """A result as a theorem with its proof, in "text", "markdown" or "latex"; or as a "python" script that checks it.

    It takes a result, a result file or a proof folder; and for prose, a sweep file or a list too. The result is first
    checked as by `verify`, and refused if it fails. The rest of `time_limit` goes to making the proof simple.
    """
    if format not in FORMATS:
        raise unknown("format", format, FORMATS)
    deadline = Options(time_limit=time_limit).deadline()
    records = [(record, _proofs_of(source)) for source in one_or_several(result) for record in gather([source])]
    if not records:
        raise InputError("there is no result to explain")
    if format == "python" and len(records) > 1:
        raise InputError(f"a script is for one result, and these are {len(records)}; take one from load_sweep")
    return _written(records, format, deadline)


def _written(records: list[tuple[AnyRecord, Path | None]], format: str, deadline: float) -> str:
    # These load the search's techniques, which would slow down every import of the package.
    from fcspc_exact._theorems.prose.proof import page_of
    from fcspc_exact._theorems.script.claims import script_of
    from fcspc_exact._theorems.steps import share_of
    from fcspc_exact._theorems.theorem import theorem_of

    theorems = []
    for i, (record, proofs) in enumerate(records):
        share = 1 / (len(records) - i)
        to_check, to_simplify = share_of(deadline, share), share_of(deadline + _GRACE, share)
        theorems.append(theorem_of(*_verified(record, proofs, to_check), to_simplify))
    return script_of(theorems[0]) if format == "python" else WRITERS[format](page_of(theorems))


def _proofs_of(source: PathLike | Saved) -> Path | None:
    return source._proofs if isinstance(source, Saved) else locate(source)[1]


def _verified(record: AnyRecord, proofs: Path | None, deadline: float) -> tuple[AnyRecord, list[Record]]:
    """The record as the checker saw it, and those of its parts whose evidence was left unchecked."""
    report = verify(result_of(record, proofs), time_limit=max(deadline - time.monotonic(), 0), progress=False)
    name = f"{record.problem.symbol} ({record.problem.subject})"
    if report.faults:
        raise InputError(f"{name} fails the checks, and is not explained: {report.faults[0]}")
    record = parse_record(json.loads(to_json(record)))  # a user's values are now plain data
    passed = {text.partition(":")[0] for verdict, text in report._findings if verdict == "checked"}

    def has_passed(part: Record, side: str) -> bool:
        scope = ""
        if isinstance(record, AllKRecord):
            scope = f"k {'>=' if part is record.tail else '='} {part.problem.k}, "
        return f"{scope}{side} bound {getattr(part.span, side)}" in passed

    question = record.problem.question
    if not all(has_passed(part, question.side_of_the_code) for part in record.parts):
        raise InputError(f"the code of {name} was not checked, so there is no theorem: {report.unchecked[0]}")
    return record, [part for part in record.parts if not has_passed(part, question.side_of_the_evidence)]
