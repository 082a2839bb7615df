"""Any question with one distance, or about a function, asked of linear codes alone."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from fcspc_exact._checker.definition import metric_of
from fcspc_exact._checker.generators import least_weight
from fcspc_exact._claims.code import Code
from fcspc_exact._errors import InputError, brief
from fcspc_exact._limits import MAX_MESSAGES, MAX_UNIFORM_WORDS, whole
from fcspc_exact._problems.fixed_length import BestDistance, LargestCode, classical_problem
from fcspc_exact._problems.functions.redundancy import FunctionProblem, is_for_every_k
from fcspc_exact._problems.linear_instance import needs_of
from fcspc_exact._problems.matrix import UniformProblem
from fcspc_exact._problems.problem import Instance, Json, Problem
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import (
    Array,
    Word,
    from_digits,
    length_for,
    longest_within,
    parse_word,
    to_digits,
    to_text,
    to_texts,
)


class LinearProblem(Problem):
    """Make one with `linear_problem`. Its codes hold a generator's rows; an encoder's, without the message in front."""

    is_linear = True

    def __init__(self, unrestricted: Problem) -> None:
        self._unrestricted, self.space, self.question = unrestricted, unrestricted.space, unrestricted.question
        if isinstance(unrestricted, LargestCode):
            self.question = replace(self.question, base=self.space.q)

    @property
    def unrestricted(self) -> Problem:
        return self._unrestricted

    def instance(self, value: int) -> Instance:
        """Pass it to `linear_instance`. Evidence that it has no code at all also refutes the linear ones."""
        return self.unrestricted.instance(value)

    def value_of(self, code: Code) -> int:
        if isinstance(self.unrestricted, LargestCode):
            return self.space.count(len(code.words))
        return self.unrestricted.value_of(code)

    def fitted(self, code: Code) -> Code:
        if not isinstance(self.unrestricted, BestDistance):
            return code
        return replace(code, distance=least_weight(self.rows(code), metric_of(self.space.to_record())))

    @property
    def k(self) -> int:
        return self.unrestricted.k

    @property
    def is_uniform(self) -> bool:
        return self.unrestricted.is_uniform

    @cached_property
    def classical_distance(self) -> int:
        if not isinstance(self.unrestricted, FunctionProblem):
            return 0
        return int(needs_of(self.unrestricted)[1:].min())

    def generator(self, code: Code) -> Array:
        """[row, position] of whole codewords."""
        words = to_digits(code.words, code.length, self.space.q)
        return np.hstack([np.eye(self.k, dtype=np.uint8), words]) if self.k else words

    def listed(self, code: Code) -> Code:
        """With all its words, as the unrestricted problem holds a code."""
        return code_of_generator(self.unrestricted, self.generator(code), code.origin)

    def rows(self, code: Code) -> list[str]:
        generator, q = self.generator(code), self.space.q
        return to_texts(from_digits(generator, q), generator.shape[1], q)

    def codeword(self, code: Code, message: Word) -> str:
        generator, ring, q = self.generator(code), self.space.ring, self.space.q
        (symbols,) = to_digits([parse_word(message, "message", len(generator), q)[0]], len(generator), q)
        total = np.zeros(generator.shape[1], dtype=np.uint8)
        for symbol, row in zip(symbols, generator, strict=True):
            total = ring.add[total, ring.times[symbol, row]]
        return to_text(from_digits(total[None], q)[0], len(total), q)

    def brackets(self, code: Code) -> str:
        """[n, k, d], or [n, k] for an encoder whose codewords need different weights."""
        n, _, d = self.instance(self.value_of(code)).goal
        is_classical = not self.k or self.classical_distance == d
        return f"[{n}, {len(code.words)}, {d}]" if is_classical and code.words else f"[{n}, {len(code.words)}]"

    @property
    def symbol(self) -> str:
        return f"linear {self.unrestricted.symbol}"

    @property
    def subject(self) -> str:
        return f"{self.unrestricted.subject}, linear over {self.space.ring}"

    def parameters(self, label: str | None) -> Json:
        return self.unrestricted.parameters(label) | {"linear": True}

    def place(self, label: str | None) -> tuple[object, ...]:
        return *self.unrestricted.place(label), "linear"

    def to_record(self) -> Json:
        return self.unrestricted.to_record() | {"linear": True}

    @property
    def format(self) -> int:
        return 3

    def vertex_names(self, vertices: Any) -> list[Any]:
        return self.unrestricted.vertex_names(vertices)

    def code_record(self, code: Code) -> Json:
        return {"generator": self.rows(code)}


def code_of_generator(problem: Problem, generator: Array, origin: str) -> Code:
    """As this problem holds it: by its rows, or by all its words. An encoder's generator must be systematic."""
    behind_the_message, space = generator[:, problem.k :], problem.space
    length = behind_the_message.shape[1]
    words = behind_the_message if problem.is_linear else space.ring.span(behind_the_message)
    return problem.fitted(Code(length, tuple(from_digits(words, space.q)), origin))


def linear_problem(problem: Problem) -> LinearProblem:
    space = problem.space
    if is_for_every_k(problem):
        raise InputError("a linear encoder is sought for one k, not for every k at once")
    if isinstance(problem, FunctionProblem):
        whole("k, for a linear encoder,", problem.k, 1, longest_within(MAX_MESSAGES, space.q))
        return LinearProblem(problem)
    if not problem.is_uniform:
        raise InputError("a matrix with unequal entries has no linear form; give a uniform one, or a function")
    if not space.ring.is_field:
        raise InputError(f"a linear code with no message in front needs a field, and {space.ring} is none")
    if isinstance(problem, BestDistance):
        return LinearProblem(replace(problem, words=_rounded_up(problem.words, space)))
    if isinstance(problem, UniformProblem):
        size = _rounded_up(problem.size, space)
        return LinearProblem(UniformProblem(size, max(problem.largest, 1) if size > 1 else 0, space))
    return LinearProblem(problem)


def _rounded_up(size: int, space: WordSpace) -> int:
    return whole(
        "the number of words, rounded up to a power of q,", space.count(length_for(size, space.q)), 1, MAX_MESSAGES
    )


def restricted(problem: Problem, linear: object) -> Problem:
    """As the argument `linear` asks."""
    return linear_problem(problem) if is_asked_for(linear) else problem


def is_asked_for(linear: object) -> bool:
    if not isinstance(linear, bool | np.bool_):
        raise InputError(f"linear must be True or False, not {brief(linear)}")
    return bool(linear)


def from_two_of(
    space: WordSpace, size: int | None, distance: int | None, length: int | None, linear: object
) -> Problem:
    """As `classical_problem`. A linear code is not listed, so it may have more words."""
    most_words = MAX_MESSAGES if is_asked_for(linear) else MAX_UNIFORM_WORDS
    return restricted(classical_problem(space, size, distance, length, most_words), linear)
