"""The two problems at one length: the most words, A_p(n, d), and the best distance."""

from dataclasses import dataclass

from fcspc_exact._errors import InputError
from fcspc_exact._limits import MAX_DISTANCE, MAX_FIXED_LENGTH, MAX_UNIFORM_WORDS, whole
from fcspc_exact._problems.matrix import UniformProblem, uniform_problem
from fcspc_exact._problems.problem import Instance, Json, Problem
from fcspc_exact._problems.question import BEST_DISTANCE, MOST_WORDS
from fcspc_exact._spaces.space import WordSpace


@dataclass(frozen=True, eq=False)
class FixedLength(Problem):
    space: WordSpace
    length: int

    @property
    def format(self) -> int:
        return max(self.space.format, 2)

    @property
    def is_uniform(self) -> bool:
        return True

    def _instance(self, size: int, distance: int, value: int) -> Instance:
        return Instance(UniformProblem(size, distance, self.space), self.length, value)

    def parameters(self, label: str | None) -> Json:
        name = "largest code" if self.question == MOST_WORDS else "best distance"
        return {"kind": name.replace(" ", "-"), "name": name} | self.to_record()

    def place(self, label: str | None) -> tuple[object, ...]:
        return 2, self.question.quantity, self.space.name, self.space.q, self.instance(0).goal


@dataclass(frozen=True, eq=False)
class LargestCode(FixedLength):
    distance: int

    question = MOST_WORDS

    @property
    def symbol(self) -> str:
        return f"A{self.space.mark}({self.length}, {self.distance})"

    @property
    def subject(self) -> str:
        return f"the most words of length {self.length} at distance {self.distance}, {self.space}"

    def to_record(self) -> Json:
        return {**self.space.to_record(), "length": self.length, "distance": self.distance}

    def instance(self, value: int) -> Instance:
        return self._instance(value, self.distance, value)


@dataclass(frozen=True, eq=False)
class BestDistance(FixedLength):
    words: int

    question = BEST_DISTANCE

    @property
    def symbol(self) -> str:
        return f"d{self.space.mark}({self.length}, {self.words})"

    @property
    def subject(self) -> str:
        return f"the best distance of {self.words} words of length {self.length}, {self.space}"

    def to_record(self) -> Json:
        return {**self.space.to_record(), "length": self.length, "size": self.words}

    def instance(self, value: int) -> Instance:
        return self._instance(self.words, value, value)

    @property
    def words_asked(self) -> int:
        return self.words


def classical_problem(
    space: WordSpace, size: int | None, distance: int | None, length: int | None, most_words: int = MAX_UNIFORM_WORDS
) -> Problem:
    """The problem that asks for whichever of the three is None."""
    if length is None and size is not None and distance is not None:
        return uniform_problem(size, distance, space, most_words)
    if length is None or (size is None) == (distance is None):
        raise InputError("give two of the size, the distance and the length; the third is computed")
    length = whole("the length", length, 1, MAX_FIXED_LENGTH)
    whole("the length times the heaviest weight", space.diameter(length), 1, MAX_DISTANCE)
    if size is None:
        return LargestCode(space, length, whole("the distance", distance, 1, MAX_DISTANCE))
    if (size := whole("the number of words", size, 2, most_words)) > space.count(length):
        raise InputError(f"there are only {space.count(length)} words of length {length}, not {size}")
    return BestDistance(space, length, size)
