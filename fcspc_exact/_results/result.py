"""What the solving calls return. A result is a view of its record, which is exactly what is saved."""

import copy
import html
from collections.abc import Hashable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from fcspc_exact._bounds.bound import Bound
from fcspc_exact._claims.generator import GeneratorMatrix
from fcspc_exact._claims.rule import holds_from
from fcspc_exact._constructions.channel import Encoder, encoder_of
from fcspc_exact._errors import InputError
from fcspc_exact._files import PathLike, write_file
from fcspc_exact._limits import MAX_WEIGHT_K, whole
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._results import describe
from fcspc_exact._results.record import AllKRecord, AnyRecord, KRange, Record, Status, to_json
from fcspc_exact._results.rule import Rule, rule_of
from fcspc_exact._spaces.words import Word


class Saved:
    """What both kinds of result share."""

    _record: AnyRecord

    def __init__(self, record: AnyRecord, proofs: Path | None = None) -> None:
        self._record, self._proofs = record, proofs

    @property
    def status(self) -> Status:
        return self._record.status

    def to_dict(self) -> dict[str, Any]:
        """The object that `save` writes as JSON."""
        return copy.deepcopy(self._record.to_dict())

    def save(self, path: PathLike) -> None:
        write_file(path, to_json(self._record))

    def __repr__(self) -> str:
        return describe.text(self._record)

    def _repr_html_(self) -> str:
        first, _, rest = html.escape(repr(self)).partition("\n")
        return f"<p><strong>{first}</strong></p><pre>{rest}</pre>"


class Result(Saved):
    """An optimum, or an interval that holds it, with a checked code.

    The code has length `upper`; or, if the length was given, it has the size or the distance `lower`.
    """

    _record: Record

    @property
    def lower(self) -> int:
        return self._record.span.lower

    @property
    def upper(self) -> int:
        return self._record.span.upper

    @property
    def value(self) -> int | None:
        """The optimum, or None while lower < upper."""
        return self.upper if self.lower == self.upper else None

    @property
    def lower_reason(self) -> str:
        """What the lower bound rests on."""
        return describe.reasons(self._record)[0]

    @property
    def upper_reason(self) -> str:
        return describe.reasons(self._record)[1]

    @property
    def bounds(self) -> list[Bound]:
        """The analytic bounds whose hypotheses hold."""
        return list(self._record.bounds)

    @property
    def words(self) -> list[str] | None:
        """A matrix's code, one word a row. None for a function, which has `encode`, and for a large linear code."""
        return self._record.code.listed_words(self._record.problem)

    @property
    def generator(self) -> list[str] | None:
        """The rows of a generator matrix, as whole codewords. None unless a linear code was asked for."""
        code = self._record.code
        return code.texts(self._record.problem) if isinstance(code, GeneratorMatrix) else None

    @property
    def rule(self) -> Rule | None:
        """The encoder as a rule, if it is one. It is only known to hold at this k."""
        return rule_of(self._record.code, self._record.problem)

    @cached_property
    def _encoder(self) -> Encoder:
        problem = self._record.problem.unrestricted
        if not isinstance(problem, FunctionProblem):
            held = "words, and no encoder" if self.generator is None else "a generator, and no decoder"
            raise InputError(f"this is not the result for a function: it has {held}")
        return encoder_of(problem, self._record.code)

    def encode(self, message: Word) -> str:
        """The whole codeword of a message. In a linear code it is the sum of the rows, each times its symbol."""
        code = self._record.code
        if isinstance(code, GeneratorMatrix):  # it encodes even if there is no function
            return code.codeword(message, self._record.problem)
        return self._encoder.encode(message)

    def decode(self, read: Sequence[Word]) -> Hashable:
        """f(u), from a read with at most t errors: one string of b symbols a position."""
        return self._encoder.decode(read)

    def decode_message(self, read: Sequence[Word]) -> str:
        """The message itself, if the data is protected, from a read with fewer errors than half the data distance."""
        return self._encoder.decode_message(read)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_encoder"}


class AllKResult(Saved):
    """The optimal redundancy for every k >= 2."""

    _record: AllKRecord

    @property
    def ranges(self) -> list[KRange]:
        return self._record.ranges

    @property
    def rule(self) -> Rule:
        """The encoder for every k from its `from_k` on. Its words have the length `ranges[-1].upper`."""
        tail = self._record.tail
        rule = rule_of(tail.code, tail.problem, holds_from(self._record.problem, tail.code))
        assert rule
        return rule

    def at(self, k: int) -> Result:
        """The result for one k, from 2 to 1000, with no further search. It can encode and decode."""
        return Result(self._record.at(whole("k", k, 2, MAX_WEIGHT_K)))


def result_of(record: AnyRecord, proofs: Path | None = None) -> Result | AllKResult:
    return AllKResult(record, proofs) if isinstance(record, AllKRecord) else Result(record, proofs)
