"""A problem is what a user poses. It asks one question, and gives the instance for each value of that question."""

import hashlib
import json
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any, ClassVar, NamedTuple

from fcspc_exact._claims.code import Code, Goal
from fcspc_exact._claims.evidence import Evidence
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.question import LEAST_LENGTH, Question, Undecided
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array, to_texts

Json = dict[str, Any]


def content_id(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


_texts = lru_cache(maxsize=1)(to_texts)  # a large code is slow to spell, and is spelt to be checked and to be saved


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
    is_linear: ClassVar[bool] = False
    vertex_kind: ClassVar[str] = "row"

    @abstractmethod
    def instance(self, value: int) -> Instance: ...

    @abstractmethod
    def value_of(self, code: Code) -> int: ...

    @abstractmethod
    def fitted(self, code: Code) -> Code:
        """A code that may have more words than are needed, as this problem takes it."""

    def undecided(self, code: Code, evidence: Evidence) -> Undecided:
        return Undecided(self.question, self.value_of(code), evidence.value)

    def best_code(self, *codes: Code) -> Code:
        """The first of the best."""
        best = self.question.best(*map(self.value_of, codes))
        return next(code for code in codes if self.value_of(code) == best)

    def admits(self, evidence: Evidence) -> bool:
        """Whether true evidence is of use. Only a problem for every k has to turn some down."""
        return True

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

    def code_record(self, code: Code) -> Json:
        return {"words": list(_texts(tuple(code.words), code.length, self.space.q))}

    def evidence_record(self, evidence: Evidence) -> Json:
        record: Json = {"rule": evidence.rule, self.question.quantity: evidence.value}
        if evidence.vertices is not None:
            record["vertices"] = self.vertex_names(evidence.vertices)
        record |= evidence.arguments()
        if evidence.lengthen_at is not None:
            record["lengthen_at"] = evidence.lengthen_at
        if evidence.through:
            record["through"] = evidence.through._asdict()
        return record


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

    def value_of(self, code: Code) -> int:
        return code.length

    def fitted(self, code: Code) -> Code:
        return code if code.rule else replace(code, words=code.words[: self.size])
