"""A problem is what a user poses. It asks one question, and gives the instance for each value of that question."""

import hashlib
import json
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.question import LEAST_LENGTH, Question
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array

Json = dict[str, Any]


def content_id(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


class Goal(NamedTuple):
    """A classical code: `size` words of a length, each two at least a distance apart."""

    length: int
    size: int
    distance: int


class Instance(NamedTuple):
    """Can the vertices of a requirement graph be given words of this length? It has a code or has none."""

    problem: "GraphProblem"
    length: int
    value: int  # that it stands for in the question that it came from

    @property
    def goal(self) -> Goal:
        return self.problem.goal(self.length)


class Problem(ABC):
    space: WordSpace
    question: Question
    all_k: bool = False  # whether it stands for every larger k too
    is_linear: ClassVar[bool] = False
    vertex_kind: ClassVar[str] = "row"

    @abstractmethod
    def instance(self, value: int) -> Instance: ...

    @property
    def words_asked(self) -> int | None:
        """None if their number is the question."""
        return None

    @property
    def unrestricted(self) -> "Problem":
        """The same question about all codes, linear or not."""
        return self

    @property
    def k(self) -> int:
        """The symbols that stand in front of each word."""
        return 0

    @property
    def is_uniform(self) -> bool:
        """Whether each instance asks for a classical code: there are no messages, and all words need one distance."""
        return False

    @property
    def classical_distance(self) -> int:
        """What every two codewords need, if they have a message in front; otherwise 0."""
        return 0

    @property
    def reads_a_weight(self) -> bool:
        """Whether the value of a message depends only on a weight, and all encoders are allowed."""
        return False

    # How it is shown and saved.

    @property
    @abstractmethod
    def symbol(self) -> str:
        """N_p(7, 6), r_p^f(10, 3) and so on."""

    @property
    @abstractmethod
    def subject(self) -> str:
        """The problem in words."""

    @abstractmethod
    def parameters(self, label: str | None) -> Json:
        """Its kind, its name and its numbers, as columns of a flat record."""

    @abstractmethod
    def place(self, label: str | None) -> tuple[object, ...]:
        """Where it stands among problems of all kinds in a table."""

    @abstractmethod
    def to_record(self) -> Json: ...

    @cached_property
    def id(self) -> str:
        return content_id(self.to_record())

    @property
    def format(self) -> int:
        """The first file format that can pose it."""
        return self.space.format

    def vertex_names(self, vertices: Sequence[int]) -> list[Any]:
        """Vertices as records hold them."""
        return [int(vertex) for vertex in vertices]


class GraphProblem(Problem):
    """The least length for one requirement graph: that of a matrix, or of a function's messages."""

    question = LEAST_LENGTH

    @property
    @abstractmethod
    def size(self) -> int:
        """The number of vertices."""

    @abstractmethod
    def graph(self, vertices: Sequence[int] | None = None) -> Graph:
        """The requirement graph on these vertices, or on all."""

    @abstractmethod
    def asked_of_words(self, vertices: Sequence[int]) -> Array:
        """Distances that the words of these vertices must have by themselves."""

    @abstractmethod
    def goal(self, length: int) -> Goal:
        """Codewords that would meet every demand, if their words have this length."""

    def instance(self, value: int) -> Instance:
        return Instance(self, value, value)

    @property
    def words_asked(self) -> int:
        return self.size
