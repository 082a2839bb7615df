"""What every problem answers.

A problem's level is the number that the search lowers: the length of its words, unless that is fixed. A code at one
level gives a code at each higher one, so the answer is the least level with a code.
"""

import hashlib
import json
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import fields, replace
from functools import cached_property, lru_cache
from typing import Any, ClassVar

from fcspc_exact._problems.code import Code, Evidence, Goal
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.space import WordSpace
from fcspc_exact._problems.words import Array, to_texts

Json = dict[str, Any]


def content_id(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


_texts = lru_cache(maxsize=1)(to_texts)  # a large code is slow to spell, and is spelt to be checked and to be saved


class Problem(ABC):
    space: WordSpace
    vertex_kind: ClassVar[str] = "row"
    quantity: ClassVar[str] = "length"  # what is asked; it is the level times the sign
    sign: ClassVar[int] = 1

    @property
    @abstractmethod
    def size(self) -> int:
        """The number of vertices."""

    @property
    def k(self) -> int:
        """The symbols that stand in front of each word."""
        return 0

    @property
    @abstractmethod
    def symbol(self) -> str:
        """N_p(7, 6), r_p^f(10, 3) and so on."""

    @property
    @abstractmethod
    def subject(self) -> str:
        """The problem in words."""

    @abstractmethod
    def to_record(self) -> Json: ...

    @cached_property
    def id(self) -> str:
        return content_id(self.to_record())

    @abstractmethod
    def parameters(self, label: str | None) -> Json:
        """Its kind, its name and its numbers, as columns of a flat record."""

    @abstractmethod
    def place(self, label: str | None) -> tuple[object, ...]:
        """Where it stands among problems of all kinds in a table."""

    @abstractmethod
    def graph(self, vertices: Sequence[int] | None = None) -> Graph:
        """The requirement graph on these vertices, or on all."""

    @abstractmethod
    def asked_of_words(self, vertices: Sequence[int]) -> Array:
        """Distances that the words of these vertices must have by themselves."""

    @abstractmethod
    def goal(self, level: int) -> Goal:
        """Codewords that would meet every demand at this level."""

    @property
    def is_uniform(self) -> bool:
        """Whether the words themselves are the goal, and nothing less will do."""
        return False

    @property
    def format(self) -> int:
        """The first file format that can pose it."""
        return 1 if self.space.is_binary else 2

    @property
    def classical_distance(self) -> int:
        """What every two codewords need, if they have a message in front."""
        return 0

    def level(self, code: Code) -> int:
        return code.length

    def at(self, level: int) -> tuple["Problem", int]:
        """The problem with a graph, and the length, that decide this level."""
        return self, level

    def fitted(self, code: Code) -> Code:
        """A code that may have more words than are needed, as this problem takes it."""
        return code if code.rule else replace(code, words=code.words[: self.size])

    def admits(self, evidence: Evidence) -> bool:
        return True

    def vertex_names(self, vertices: Sequence[int]) -> list[Any]:
        """Vertices as records hold them."""
        return [int(vertex) for vertex in vertices]

    def code_record(self, code: Code) -> Json:
        return {"words": list(_texts(tuple(code.words), code.length, self.space.q))}

    def evidence_record(self, evidence: Evidence) -> Json:
        record: Json = {"rule": evidence.rule, self.quantity: self.sign * evidence.level}
        if evidence.vertices is not None:
            record["vertices"] = self.vertex_names(evidence.vertices)
        arguments = {field.name: getattr(evidence, field.name) for field in fields(evidence)[3:-1]}
        arguments["through"] = evidence.through and evidence.through._asdict()
        return record | {name: value for name, value in arguments.items() if value is not None}
