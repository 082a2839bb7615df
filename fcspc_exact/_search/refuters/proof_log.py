"""CaDiCaL's proof, from PySAT's temporary file to DRAT text, a piece at a time.

PySAT does not report a failed write, and its `get_proof` holds the whole proof several times over.
"""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pysolvers

from fcspc_exact._checker.drat import MOST_BYTES

_PIECE = 2**20


class BrokenProof(Exception):
    """The log is cut short, or too long to keep."""


def require_whole(solver: Any) -> None:
    """Between calls to the solver, its log ends with a whole step."""
    pysolvers.flushpr(solver.prfp)
    with open(os.dup(solver.prfile.fileno()), "rb", buffering=0) as log:  # noqa: PTH123
        size = log.seek(0, os.SEEK_END)
        log.seek(max(size - 1, 0))
        if log.read(1).strip(b"\0") or 2 * size > MOST_BYTES:
            raise BrokenProof


def _text(steps: bytes) -> str:
    """Binary DRAT: "a" or "d", then literals in groups of 7 bits, lowest first, and then 0."""
    data = np.frombuffer(steps, dtype=np.uint8).astype(np.int64)
    ends = np.flatnonzero(data < 128) + 1
    starts = np.concatenate([[0], ends[:-1]])
    numbers = np.add.reduceat((data & 127) << 7 * (np.arange(len(data)) - np.repeat(starts, ends - starts)), starts)
    tokens = [f"{literal} " for literal in np.where(numbers & 1, -(numbers >> 1), numbers >> 1).tolist()]
    closing = np.flatnonzero(numbers == 0).tolist()
    for first, last in zip([-1, *closing], closing, strict=False):
        if numbers[first + 1] not in (ord("a"), ord("d")):
            raise BrokenProof
        tokens[first + 1], tokens[last] = "d " if numbers[first + 1] == ord("d") else "", "0\n"
    return "".join(tokens)


def write_drat(solver: Any, path: Path) -> Iterator[None]:
    """Copies the log up to its empty clause."""
    require_whole(solver)
    solver.prfile.seek(0)
    left = b""
    with path.open("w", encoding="ascii", newline="\n") as drat:
        while piece := solver.prfile.read(_PIECE):
            steps, zero, left = (left + piece).rpartition(b"\0")
            before, empty, _ = ("\n" + (_text(steps + zero) if zero else "")).partition("\n0\n")
            drat.write((before + empty)[1:])
            if drat.tell() > MOST_BYTES:
                break
            if empty:
                return
            yield
    raise BrokenProof
