"""A checkpoint file: which problem it is for, and then one sealed entry a line, only ever appended.

An entry is a code, evidence, or the cases that are left, for the problem or for one that is solved on its way. Each
replaces the last of its kind, so a torn last line loses only itself.
"""

import json
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fcspc_exact._claims.interval import Interval
from fcspc_exact._claims.known import Known
from fcspc_exact._claims.parsing import code_from_record, evidence_from_record
from fcspc_exact._claims.progress import progress_from_record
from fcspc_exact._errors import InputError
from fcspc_exact._files import PathLike, as_path, check_output, write_file
from fcspc_exact._input.text import naming, read_bytes
from fcspc_exact._locks import InUseError, locked
from fcspc_exact._problems.problem import Json, Problem, content_id

_FORMAT = 1
_SLACK = 2**20  # bytes of replaced entries, before the file is written afresh


def _line(entry: Json) -> str:
    return json.dumps(entry | {"seal": content_id(entry)}, separators=(",", ":")) + "\n"


def _unsealed(line: bytes) -> Json | None:
    try:
        entry = json.loads(line)
    except (ValueError, RecursionError):
        return None
    return entry if isinstance(entry, dict) and entry.pop("seal", None) == content_id(entry) else None


class Checkpoint:
    def __init__(self, path: Path, problem: Problem) -> None:
        self.path, self.heading = path, {"checkpoint": _FORMAT, "problem": problem.id, "symbol": problem.symbol}
        self.entries: dict[tuple[str, str], Json] = {}
        self.saved: dict[tuple[str, str], object] = {}
        self.appended = 0
        if path.exists():
            with naming(path):
                self._read(read_bytes(path, 2**30).split(b"\n"))
        self._rewrite()

    def _read(self, lines: list[bytes]) -> None:
        heading = _unsealed(lines[0])
        if not heading and _line(self.heading).encode().startswith(b"\n".join(lines)):
            return  # it is empty, or torn in its first line
        if not heading or "checkpoint" not in heading:
            raise InputError("this is not a checkpoint; name another file")
        if heading["checkpoint"] != _FORMAT:
            raise InputError("this checkpoint is from a later release; upgrade fcspc-exact")
        if heading["problem"] != self.heading["problem"]:
            other = heading["symbol"]
            if other == self.heading["symbol"]:
                other += " with another alphabet, metric, function or matrix"
            raise InputError(f"this is the checkpoint of another problem, {other}; name another file")
        for number, line in enumerate(lines[1:], 2):
            if entry := _unsealed(line):
                self.entries[entry["of"], entry["kind"]] = entry
            elif line.strip() and any(lines[number:]):
                warnings.warn(f"{self.path}: line {number} is damaged, and what it held is done again", stacklevel=2)

    def _rewrite(self) -> None:
        write_file(self.path, "".join(map(_line, [self.heading, *self.entries.values()])))
        self.appended = 0

    def restore(self, interval: Interval) -> None:
        """Its code and its counting bounds are checked again, as if they had just been found."""
        problem = interval.problem
        if entry := self.entries.get((problem.id, "code")):
            interval.offer(code_from_record(problem, entry, entry["origin"]).fitted(problem))
        if entry := self.entries.get((problem.id, "evidence")):
            interval.offer(evidence_from_record(problem, entry["evidence"]))
        if entry := self.entries.get((problem.id, "progress")):
            if not (progress := progress_from_record(entry["progress"], problem)):
                warnings.warn(f"{self.path}: its cases are from another version, and are done again", stacklevel=2)
            interval.offer(progress)

    def keep(self, known: Known) -> None:
        """Append whatever has changed."""
        problem, code, evidence, progress = known.problem, known.code, known.evidence, known.progress
        if self._is_new(problem, "code", code):
            self._append(problem, "code", {**code.to_record(problem), "origin": code.origin})
        if self._is_new(problem, "evidence", evidence):
            self._append(problem, "evidence", {"evidence": evidence.to_record(problem)})
        if progress and self._is_new(problem, "progress", progress):
            self._append(problem, "progress", {"progress": progress.to_record(problem)})

    def _is_new(self, problem: Problem, kind: str, held: object) -> bool:
        before, self.saved[problem.id, kind] = self.saved.get((problem.id, kind)), held
        return before is not held

    def _append(self, problem: Problem, kind: str, content: Json) -> None:
        entry = self.entries[problem.id, kind] = {"of": problem.id, "kind": kind, **content}
        try:
            if self.appended > _SLACK:
                self._rewrite()
                return
            with self.path.open("ab") as file:
                self.appended += file.write(_line(entry).encode())
                file.flush()
                os.fsync(file.fileno())
        except (OSError, InputError):  # a full disk must not cost the run its result
            warnings.warn(f"cannot write {self.path}; the search goes on, and will try again", stacklevel=2)
            self.appended = _SLACK + 1


@contextmanager
def opened(path: PathLike | None, problem: Problem) -> Iterator[Checkpoint | None]:
    if path is None:
        yield None
        return
    check_output(path)
    with locked(as_path(path), wait=False):
        yield Checkpoint(as_path(path), problem)


def discard(path: Path) -> None:
    """Unless another run is using it."""
    with suppress(InUseError), locked(path, wait=False):
        path.unlink(missing_ok=True)
