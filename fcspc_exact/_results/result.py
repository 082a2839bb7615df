"""What the solving calls return. A result is a view of its record, which is exactly what is saved."""

import copy
import html
import json
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from fcspc_exact._bounds.listing import Bound
from fcspc_exact._constructions.channel import Encoder, encoder_of
from fcspc_exact._errors import InputError
from fcspc_exact._files import PathLike, write_file
from fcspc_exact._problems.code import code_from_record
from fcspc_exact._problems.metric import Word
from fcspc_exact._problems.redundancy import FunctionProblem, Problem, problem_from_record
from fcspc_exact._results import describe
from fcspc_exact._results.describe import Record

FORMAT = 1


def to_json(record: Record) -> str:
    return json.dumps(record, separators=(",", ":")) + "\n"


class Saved:
    """What both kinds of result share."""

    def __init__(self, record: Record, proofs: Path | None = None) -> None:
        self._record, self._proofs = record, proofs

    def to_dict(self) -> dict[str, Any]:
        """The object that `save` writes as JSON."""
        return copy.deepcopy(self._record)

    def save(self, path: PathLike) -> None:
        write_file(path, to_json(self._record))

    def _repr_html_(self) -> str:
        first, _, rest = html.escape(repr(self)).partition("\n")
        return f"<p><strong>{first}</strong></p><pre>{rest}</pre>"


class Result(Saved):
    """An optimum, or an interval that holds it, with a checked code of length `upper`."""

    def __init__(self, record: Record, proofs: Path | None = None, problem: Problem | None = None) -> None:
        super().__init__(record, proofs)
        self._problem = problem  # keeps the function's own values, which JSON may not hold

    @property
    def lower(self) -> int:
        return int(self._record["lower"])

    @property
    def upper(self) -> int:
        return int(self._record["upper"])

    @property
    def value(self) -> int | None:
        """The optimum, or None while lower < upper."""
        return self.upper if self.lower == self.upper else None

    @property
    def status(self) -> Literal["optimal", "bounded"]:
        return "bounded" if self.value is None else "optimal"

    @property
    def lower_reason(self) -> str:
        """What the lower bound rests on."""
        return describe.lower_reason(self._record)

    @property
    def upper_reason(self) -> str:
        return describe.upper_reason(self._record)

    @property
    def bounds(self) -> list[Bound]:
        """The analytic bounds whose hypotheses hold."""
        return [Bound(bound["name"], bound["side"], bound["value"]) for bound in self._record["bounds"]]

    @property
    def words(self) -> list[str] | None:
        """A matrix's code, one word a row. None for a function, which has `encode`."""
        return list(self._record["words"]) if "words" in self._record else None

    @cached_property
    def _encoder(self) -> Encoder:
        problem = self._problem or problem_from_record(self._record["problem"])
        if not isinstance(problem, FunctionProblem):
            raise InputError("this is the result for a matrix: it has words, and no encoder")
        return encoder_of(problem, code_from_record(self._record))

    def encode(self, message: Word) -> str:
        """The whole codeword of a message."""
        return self._encoder.encode(message)

    def decode(self, read: Sequence[Word]) -> Hashable:
        """f(u), from a read with at most t errors: one string of b bits a position."""
        return self._encoder.decode(read)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_encoder"}

    def __repr__(self) -> str:
        return describe.result_text(self._record)


@dataclass(frozen=True)
class KRange:
    """For every k from `k_from` to `k_to` (None: no end), the optimal redundancy lies from `lower` to `upper`."""

    k_from: int
    k_to: int | None
    lower: int
    upper: int


class AllKResult(Saved):
    """The optimal redundancy for every k >= 2."""

    @property
    def ranges(self) -> list[KRange]:
        return [KRange(part["k_from"], part["k_to"], part["lower"], part["upper"]) for part in self._record["ranges"]]

    @property
    def status(self) -> Literal["optimal", "bounded"]:
        return "optimal" if all(part.lower == part.upper for part in self.ranges) else "bounded"

    def __repr__(self) -> str:
        return describe.all_k_text(self._record)


def result_of(record: Record, proofs: Path | None = None) -> Result | AllKResult:
    return AllKResult(record, proofs) if "ranges" in record else Result(record, proofs)
