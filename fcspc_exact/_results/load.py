"""Reads result files, proof folders and sweep files, and refuses what can be seen to be false without a search."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from fcspc_exact._checker.agreement import crossings
from fcspc_exact._checker.claims import attempt, check_record
from fcspc_exact._checker.form import check_form
from fcspc_exact._checker.report import Finding
from fcspc_exact._errors import CrossingError, InputError, brief
from fcspc_exact._files import PathLike, as_path
from fcspc_exact._input.text import decode, naming, read_bytes
from fcspc_exact._limits import MAX_NESTING
from fcspc_exact._problems.problem import Json, content_id
from fcspc_exact._results.proof_folder import RESULT_NAME
from fcspc_exact._results.record import FORMAT, AnyRecord, parse_record
from fcspc_exact._results.result import AllKResult, Result, result_of

_MOST_BYTES = 1024 * 2**20
_OPENING = '{"format":'
_passed: set[str] = set()  # hashes of records, since tables and plots read one file many times
_MOST_PASSED = 2**16


def is_torn(line: str) -> bool:
    """Whether this is the start of a record that a dying writer left unfinished."""
    line = line.rstrip("\0")
    if not (line.startswith(_OPENING) or _OPENING.startswith(line)):
        return False
    try:
        json.loads(line)
    except json.JSONDecodeError as error:  # damage before the end is no tear, and must not be thrown away
        return error.msg.startswith("Unterminated") or bool(re.fullmatch(r"[\w.+\\-]{0,6}", line[error.pos :]))
    except (ValueError, RecursionError):  # a number or a nesting that no writer of ours gives
        return False
    return False


class Lines(NamedTuple):
    records: dict[int, Json]  # unchecked, by their lines
    torn: int | None = None  # the last line, if it was left unfinished


def read_lines(path: PathLike) -> Lines:
    """Of a result file or a sweep file."""
    with naming(path):
        text = decode(read_bytes(path, _MOST_BYTES))
        try:
            return Lines({1: _parsed(text)})
        except InputError:
            raise
        except (ValueError, RecursionError):
            lines = text.rstrip().split("\n")
        torn = len(lines) if is_torn(lines[-1]) else None
        records = {}
        for number, line in enumerate(lines[:-1] if torn else lines, 1):
            try:
                records.update({number: _parsed(line)} if line.strip() else {})
            except InputError as error:
                raise InputError(f"line {number}: {error}") from None
            except (ValueError, RecursionError):
                raise InputError(f"line {number} is not a result in JSON") from None
        return Lines(records, torn)


def _is_too_deep(record: Any) -> bool:
    """For the code that walks a record by recursion."""
    layer = [record]
    for _ in range(MAX_NESTING + 10):  # the fields around a value
        holders = (held.values() if type(held) is dict else held for held in layer)
        layer = [part for parts in holders for part in parts if type(part) is list or type(part) is dict]
    return bool(layer)


def _parsed(text: str) -> Json:
    repeated: list[str] = []

    def fields(pairs: list[tuple[str, Any]]) -> Json:
        if len(held := dict(pairs)) < len(pairs):
            repeated.append(Counter(name for name, _ in pairs).most_common(1)[0][0])
        return held

    record = json.loads(text, object_pairs_hook=fields)
    if not isinstance(record, dict) or type(record.get("format")) is not int:
        raise InputError(f"{brief(record)} is not a result")
    if _is_too_deep(record):
        raise InputError(f"its lists are nested more than {MAX_NESTING} deep")
    if repeated:
        raise InputError(f"the field {brief(repeated[0])} is given twice")
    if record["format"] > FORMAT:
        raise InputError(
            f"the file has format {record['format']}, but this release reads {FORMAT}; upgrade fcspc-exact"
        )
    return record


def read_records(path: PathLike) -> list[AnyRecord]:
    """The records of a file. Their form, codes and counting bounds are checked, and they agree with each other."""
    records = read_lines(path).records
    hashes = {number: content_id(record) for number, record in records.items()}
    fresh = {number: record for number, record in records.items() if hashes[number] not in _passed}
    with naming(path):
        for number, record in fresh.items():
            _refuse_faults(number, attempt("form", partial(check_form, record)))
            _refuse_faults(number, check_record(record))
        parsed = [_typed(number, record) for number, record in records.items()]
        require_agreement(parsed, records)
    if len(_passed) > _MOST_PASSED:
        _passed.clear()
    _passed.update(hashes.values())
    return parsed


def _typed(line: int, record: Json) -> AnyRecord:
    try:
        return parse_record(record)
    except InputError as error:
        raise InputError(f"line {line}: {error}") from None


def _refuse_faults(line: int, findings: Iterable[Finding]) -> None:
    for verdict, text in findings:
        if verdict == "FAULT":
            raise InputError(f"line {line}: {text}")


def require_agreement(records: Sequence[AnyRecord], lines: Iterable[int] = ()) -> None:
    numbers = list(lines)
    if crossing := next(iter(crossings([record.to_dict() for record in records])), None):
        one, other, text = crossing
        problem = records[one].problem
        where = " and ".join(f"line {numbers[i]}" for i in sorted({one, other})) + ": " if numbers else ""
        name = f"{problem.symbol} ({problem.subject})"
        raise CrossingError(f"{where}the bounds for {name} cross: {text}; run fcspc verify")


def locate(path: PathLike) -> tuple[PathLike, Path | None]:
    """The file that holds the records, and the proof folder if there is one."""
    if path == "-":
        return path, None
    if as_path(path).is_dir():
        return as_path(path) / RESULT_NAME, as_path(path).resolve()
    folder = as_path(path).resolve().parent
    return path, folder if as_path(path).name == RESULT_NAME and any(folder.glob("*.drat")) else None


def holds_results(path: PathLike) -> bool:
    """Whether this is meant as a file of results, however damaged, and not as a list of words."""
    if path != "-" and (as_path(path).is_dir() or as_path(path).suffix == ".jsonl"):
        return True
    with naming(path):
        start = read_bytes(path, _MOST_BYTES).replace(b"\0", b"")
    return not start.strip() or any(field in start for field in (b'"format"', b'"problem"', b'"lower"'))


def proof_folders(path: PathLike) -> list[Path]:
    """The folders that a sweep has kept its proofs in, if the path is theirs."""
    if path == "-" or (as_path(path) / RESULT_NAME).exists():
        return []
    return sorted(file.parent for file in as_path(path).glob(f"*/{RESULT_NAME}"))


def load(path: PathLike) -> Result | AllKResult:
    """The result in a result file or a proof folder. Its code is checked, but only `verify` searches again."""
    file, proofs = locate(path)
    records = read_records(file)
    if len(records) != 1:
        raise InputError(
            f"{file} holds {len(records)} whole results, not one" + ("; use load_sweep" if records else "")
        )
    return result_of(records[0], proofs)
