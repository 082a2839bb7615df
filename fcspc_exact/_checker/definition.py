"""The metric and the problem, read from a record and restated from the definitions. Words are strings."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Record = dict[str, Any]


class Fault(Exception):
    """Something that a record claims is false."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Fault(fault)


def window_of(metric: str) -> int:
    return {"hamming": 1, "pair": 2}.get(metric) or int(metric.removesuffix("-symbol"))


def reads(words: Sequence[str], b: int) -> Array:
    """Read vectors as [word, place in the window, packed positions]."""
    length = len(words[0])
    bits = np.frombuffer("".join(words).encode(), dtype=np.uint8).reshape(len(words), length) & 1
    packed = np.zeros((len(words), b, 8 * (length // 64 + 1)), dtype=np.uint8)
    for place in range(b):
        packed[:, place, : (length + 7) // 8] = np.packbits(np.roll(bits, -place, axis=1), axis=1)
    return packed.view(np.uint64)


def distance(first: Array, second: Array | int = 0) -> Array:
    """The number of positions at which read vectors differ."""
    difference = first ^ second
    differs = difference[..., 0, :]
    for place in range(1, difference.shape[-2]):
        differs = differs | difference[..., place, :]
    return np.asarray(np.bitwise_count(differs).sum(axis=-1, dtype=np.int64))


def all_distances(words: Sequence[str], b: int) -> Array:
    vectors = reads(words, b)
    return np.array([distance(vectors, vector) for vector in vectors])


def _numbered(values: Sequence[Any]) -> Array:
    def hashable(value: Any) -> Any:
        return tuple(map(hashable, value)) if isinstance(value, list) else value

    numbers: dict[Any, int] = {}
    return np.array([numbers.setdefault(hashable(value), len(numbers)) for value in values])


class Definition:
    """A problem. Its vertices are the rows of a matrix, numbered from 0, or the messages of a function."""

    def __init__(self, record: Record) -> None:
        self.record = record
        self.q, self.b = 2, window_of(record["metric"])
        self.k: int = record.get("k", 0)
        self.least_distance: int = 2 * record.get("t", 0) + 1
        self.name, _, step = record.get("function", "").partition(":")
        self.step = int(step or 1)
        self.weight_window = 0
        if "weight" in record:
            self.weight_window = window_of(record["weight"])
        elif self.name not in ("", "identity"):
            self.weight_window = 2 if self.name.startswith("pair-") else 1

    @cached_property
    def matrix(self) -> Array:
        if "matrix" in self.record:
            return np.array(self.record["matrix"], dtype=np.int64)
        return np.asarray(self.record["distance"] * (1 - np.eye(self.record["size"], dtype=np.int64)))

    @property
    def size(self) -> int:
        return int(self.q**self.k if self.k else self.record.get("size") or len(self.record["matrix"]))

    @property
    def family(self) -> object:
        """Equal for problems that differ in k alone, or in nothing but how they are written."""
        if not self.k:
            return self.b, self.matrix.astype(np.int16).tobytes()
        return (
            self.b,
            self.least_distance,
            self.weight_window,
            self.record.get("function") or self._listed_values.tobytes(),
        )

    @cached_property
    def messages(self) -> list[str]:
        require(self.k <= 16, f"k = {self.k} is too large to list every message")
        return [format(u, f"0{self.k}b") for u in range(1 << self.k)]

    @cached_property
    def _listed_values(self) -> Array:
        return _numbered(self.record["values" if self.weight_window else "table"])

    def value_of_weight(self, weights: Array) -> Array:
        if not self.name:
            return np.asarray(self._listed_values[weights])
        named = {"parity": weights % 2, "or": weights > 0, "majority": 2 * weights > self.k}
        return np.asarray(named.get(self.name, weights // self.step))

    def values(self, messages: Sequence[str]) -> Array:
        """A number for each message, equal exactly where the function's values are."""
        if self.weight_window:
            return self.value_of_weight(distance(reads(messages, self.weight_window)))
        numbers = np.array([int(message, 2) for message in messages])
        return np.asarray(numbers if self.name == "identity" else self._listed_values[numbers])

    def vertices(self, evidence: Record) -> list[Any]:
        """The vertices that evidence names, or all of them if it names none."""
        if "vertices" not in evidence:
            return self.messages if self.k else list(range(self.size))
        vertices = evidence["vertices"]
        for vertex in vertices:
            if self.k:
                inside = isinstance(vertex, str) and len(vertex) == self.k and not vertex.strip("01")
            else:
                inside = isinstance(vertex, int) and 0 <= vertex < self.size
            require(inside, f"vertex {vertex!r} is not in the problem")
        return list(vertices)

    def prefixes(self, vertices: Sequence[Any]) -> list[str]:
        """What stands before each vertex's word in its codeword."""
        return list(vertices) if self.k else [""] * len(vertices)

    def required(self, vertices: Sequence[Any]) -> Array:
        """The distance that each two vertices' whole codewords must have."""
        require(len(vertices) <= 4096, f"{len(vertices)} vertices are too many to compare in pairs")
        if not self.k:
            return self.matrix.take(vertices, 0).take(vertices, 1)
        values = self.values(vertices)
        return np.asarray(self.least_distance * (values[:, None] != values))

    def required_of_words(self, vertices: Sequence[Any]) -> Array:
        """What the words alone must meet: D, or D^(1), as joining two words adds at most b - 1 to their weights."""
        if not self.k:
            return self.required(vertices)
        return np.asarray((self.required(vertices) - all_distances(vertices, self.b) - (self.b - 1)).clip(0))
