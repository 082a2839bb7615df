"""Reads result files, proof folders and sweep files. Reading checks their form; `verify` checks their truth."""

import json
import re
from pathlib import Path
from typing import Any

from fcspc_exact._errors import InputError, brief
from fcspc_exact._files import PathLike, as_path
from fcspc_exact._input.text import decode, naming, read_bytes
from fcspc_exact._problems.problem import problem_from_record
from fcspc_exact._results.describe import Record
from fcspc_exact._results.proof_folder import RESULT_NAME
from fcspc_exact._results.result import FORMAT, AllKResult, Result, result_of

_MOST_BYTES = 1024 * 2**20
_OPENING = '{"format":'


def is_torn(line: str) -> bool:
    """Whether this is the start of a record that a dying writer left unfinished."""
    line = line.rstrip("\0")
    if not (line.startswith(_OPENING) or _OPENING.startswith(line)):
        return False
    try:
        json.loads(line)
    except json.JSONDecodeError as error:  # damage before the end is no tear, and must not be thrown away
        return error.msg.startswith("Unterminated") or bool(re.fullmatch(r"[\w.+\\-]{0,6}", line[error.pos :]))
    return False


def read_records(path: PathLike) -> list[Record]:
    """The one record of a result file, or those of a sweep file."""
    with naming(path):
        text = decode(read_bytes(path, _MOST_BYTES))
        try:
            parsed = json.loads(text)
        except (ValueError, RecursionError):
            pass
        else:
            return [_checked(parsed)]
        lines = text.rstrip().split("\n")
        if is_torn(lines[-1]):
            lines.pop()
        records = []
        for number, line in enumerate(lines, 1):
            try:
                records += [_checked(json.loads(line))] if line.strip() else []
            except InputError as error:
                raise InputError(f"line {number}: {error}") from None
            except (ValueError, RecursionError):
                raise InputError(f"line {number} is not a result in JSON") from None
        return records


def _fields(record: Any, **types: Any) -> None:
    if not isinstance(record, dict):
        raise InputError(f"{brief(record)} is not a result")
    for name, kind in types.items():
        if (
            name not in record
            or not isinstance(record[name], kind)
            or (isinstance(record[name], bool) and kind is not bool)
        ):
            raise InputError(f"the result's field {name!r} is " + ("malformed" if name in record else "missing"))


def _checked(record: Any) -> Record:
    _fields(record, format=int, problem=dict, status=str)
    if record["format"] != FORMAT:
        raise InputError(
            f"the file has format {record['format']}, but this release reads {FORMAT}; upgrade fcspc-exact"
        )
    if "ranges" in record:
        _fields(record, ranges=list, results=list, tail=dict)
        _fields(record["problem"], function=str, t=int, k=str, metric=str)
        for stated in record["ranges"]:
            _fields(stated, k_from=int, k_to=int | None, lower=int, upper=int)
        for part in [*record["results"], record["tail"]]:
            _fields(_checked(part)["problem"], k=int)
        return dict(record)
    _fields(record, lower=int, upper=int, bounds=list, lower_evidence=dict, upper_evidence=dict)
    _fields(record["lower_evidence"], rule=str, length=int)
    _fields(record["upper_evidence"], origin=str)
    for bound in record["bounds"]:
        _fields(bound, name=str, side=str, value=int)
    try:
        restated = problem_from_record(record["problem"]).to_record()
    except (LookupError, TypeError) as error:
        raise InputError(f"the result's problem is malformed ({type(error).__name__}: {error})") from None
    # The checker reads the record itself, so it must not be open to a second reading.
    spelt_out = set(record["problem"]) == {"metric", "matrix"} and record["problem"]["metric"] == restated["metric"]
    if restated != record["problem"] and not spelt_out:
        raise InputError("the result's problem is not in the form that fcspc writes")
    _fields(record.get("encoder") if "t" in restated else record, words=list)
    return dict(record)


def locate(path: PathLike) -> tuple[PathLike, Path | None]:
    """The file that holds the records, and the proof folder if there is one."""
    if path == "-":
        return path, None
    if as_path(path).is_dir():
        return as_path(path) / RESULT_NAME, as_path(path).resolve()
    folder = as_path(path).resolve().parent
    return path, folder if as_path(path).name == RESULT_NAME and any(folder.glob("*.drat")) else None


def load(path: PathLike) -> Result | AllKResult:
    """The result in a result file or a proof folder. No code is run, and nothing is verified."""
    file, proofs = locate(path)
    records = read_records(file)
    if len(records) != 1:
        raise InputError(
            f"{file} holds {len(records)} whole results, not one" + ("; use load_sweep" if records else "")
        )
    return result_of(records[0], proofs)
