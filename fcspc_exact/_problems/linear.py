"""Any question with one distance, or about a function, asked of linear codes alone."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from fcspc_exact._errors import InputError, brief
from fcspc_exact._limits import MAX_MESSAGES, MAX_UNIFORM_WORDS, whole
from fcspc_exact._problems.fixed_length import BestDistance, LargestCode, classical_problem
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.linear_instance import needs_of
from fcspc_exact._problems.matrix import UniformProblem
from fcspc_exact._problems.problem import Instance, Json, Problem
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import length_for, longest_within


class LinearProblem(Problem):
    """Make one with `linear_problem`. Its codes are generator matrices."""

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


def linear_problem(problem: Problem) -> LinearProblem:
    space = problem.space
    if problem.all_k:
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
