"""A linear code, held as a generator matrix."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fcspc_exact._checker.definition import metric_of
from fcspc_exact._checker.generators import least_weight
from fcspc_exact._claims.code import Code, WordList
from fcspc_exact._limits import MAX_LISTED_WORDS
from fcspc_exact._problems.problem import Json, Problem
from fcspc_exact._problems.question import BEST_DISTANCE
from fcspc_exact._spaces.words import Array, Word, from_digits, parse_word, to_digits, to_text, to_texts


@dataclass(frozen=True, eq=False)
class GeneratorMatrix(Code):
    length: int
    rows: Array  # [row, position] of whole codewords; an encoder's start with the identity matrix
    origin: str
    distance: int = 0

    def size(self, problem: Problem) -> int:
        return problem.space.count(len(self.rows))

    def fitted(self, problem: Problem) -> Code:
        """A problem about all codes takes all its words."""
        space = problem.space
        if not problem.is_linear:
            words = from_digits(space.ring.span(self.rows[:, problem.k :]), space.q)
            return WordList(self.length, tuple(words), self.origin).fitted(problem)
        if problem.question == BEST_DISTANCE:
            return replace(self, distance=least_weight(self.texts(problem), metric_of(space.to_record())))
        return self

    def word_for(self, message: int, problem: Problem) -> int:
        """The sum of the rows, each times its symbol of the message."""
        ring, q = problem.space.ring, problem.space.q
        (symbols,) = to_digits([message], len(self.rows), q)
        total = np.zeros(self.length, dtype=np.uint8)
        for symbol, row in zip(symbols, self.rows[:, problem.k :], strict=True):
            total = ring.add[total, ring.times[symbol, row]]
        return from_digits(total[None], q)[0]

    def codeword(self, message: Word, problem: Problem) -> str:
        q = problem.space.q
        u, _ = parse_word(message, "message", len(self.rows), q)
        return to_text(u, problem.k, q) + to_text(self.word_for(u, problem), self.length, q)

    def texts(self, problem: Problem) -> list[str]:
        q = problem.space.q
        return to_texts(from_digits(self.rows, q), self.rows.shape[1], q)

    def to_record(self, problem: Problem) -> Json:
        return {"generator": self.texts(problem)}

    def listed_words(self, problem: Problem) -> list[str] | None:
        if problem.k or self.size(problem) > MAX_LISTED_WORDS:
            return None
        return self.fitted(problem.unrestricted).listed_words(problem.unrestricted)

    def lines(self, problem: Problem, rest: str | None) -> Iterator[str]:
        """As a list of rows, which Sage, GAP and Magma all read."""
        ring = problem.space.ring
        root = ", where a is a root of the Conway polynomial" if "a" in ring.names else ""
        yield f"Generator over {ring}{root}:"
        rows = ("[" + ", ".join(ring.names[symbol] for symbol in row) + "]" for row in self.rows.tolist())
        yield from ("  [" + ",\n   ".join(rows) + "]").splitlines()

    def among(self, problem: Problem) -> str:
        """With [n, k, d], or [n, k] for an encoder whose codewords need different weights."""
        (n, _, d), k = problem.instance(self.value_in(problem)).goal, len(self.rows)
        is_classical = not problem.k or problem.classical_distance == d
        return " among linear codes: " + (f"[{n}, {k}, {d}]" if is_classical and k else f"[{n}, {k}]")


def code_of_generator(problem: Problem, rows: Array, origin: str) -> Code:
    """As this problem takes it. The rows are copied, since a search may go on changing its own."""
    return GeneratorMatrix(rows.shape[1] - problem.k, rows.astype(np.uint8), origin).fitted(problem)
