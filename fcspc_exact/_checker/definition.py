"""The problem, read from a record and restated from the definitions. Words are strings."""

from collections.abc import Sequence
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fcspc_exact._checker.differences import separating
from fcspc_exact._checker.metric import SYMBOLS, Metric
from fcspc_exact._checker.symbol_metric import lee_metric, symbol_metric
from fcspc_exact._checker.weights import Weight, weight_and_ending
from fcspc_exact._checker.window_metric import window_metric

Array = NDArray[Any]
Json = dict[str, Any]
MOST_COMPARED = 4096  # vertices, in pairs
MOST_LISTED = 2**16  # vertices


class Fault(Exception):
    """Something that a record claims is false."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Fault(fault)


def divided_up(number: int, divisor: int) -> int:
    return (number + divisor - 1) // divisor


def window_of(metric: str) -> int:
    named = {"hamming": 1, "pair": 2}
    return named[metric] if metric in named else int(metric.removesuffix("-symbol"))


def listed_weights(metric: str) -> tuple[int, ...]:
    return tuple(int(weight) for weight in metric.removeprefix("weights:").split(","))


def metric_of(problem: Json) -> Metric:
    name, q = problem["metric"], problem.get("alphabet", 2)
    if name == "lee":
        return lee_metric(q)
    if name.startswith("weights:"):
        return symbol_metric(listed_weights(name))
    return window_metric(window_of(name), q)


def weight_named(name: str, q: int) -> Weight:
    """The sum of the symbols, or the distance from zero in a metric."""
    if name == "sum":
        return Weight(1, tuple(range(q)))
    metric = metric_of({"metric": name, "alphabet": q})
    return Weight(metric.b, metric.weights)


def _numbered(values: Sequence[Any]) -> Array:
    """From 0, with -1 for a don't-care. Values are equal as they are in Python, so 1, 1.0 and true are one."""

    def hashable(value: Any) -> Any:
        return tuple(hashable(part) for part in value) if isinstance(value, list) else value

    numbers: dict[Any, int] = {}
    return np.array(
        [-1 if type(value) is dict else numbers.setdefault(hashable(value), len(numbers)) for value in values]
    )


class Definition:
    """A problem. Its vertices are the rows of a matrix, numbered from 0, or the messages of a function."""

    def __init__(self, record: Json) -> None:
        self.record = record
        self.metric = metric_of(record)
        self.q, self.b = self.metric.q, self.metric.b
        self.symbols = SYMBOLS[: self.q]
        self.is_linear: bool = record.get("linear", False)
        self.k: int = record.get("k", 0)
        self.data_distance: int = record.get("data_distance", 0)
        self.least_distance: int = max(record.get("distance", 2 * record.get("t", 0) + 1), self.data_distance)
        self.name: str = record.get("function", "")
        weight, self.ending = weight_and_ending(self.name, self.q)
        weight = record["metric"] if weight == "metric" else record.get("weight", weight)
        self.weight = weight_named(weight, self.q) if weight else None  # that the function reads

    @cached_property
    def matrix(self) -> Array:
        return np.array(self.record["matrix"], dtype=np.int64)

    @property
    def size(self) -> int:
        if self.k:
            return int(self.q**self.k)
        return len(self.record["matrix"]) if "matrix" in self.record else int(self.record["size"])

    @property
    def classical_distance(self) -> int:
        """What every two codewords need, if that is known without comparing them."""
        if not self.k:
            return int(self.record.get("distance", 0))
        if self.is_linear:
            return int(self.linear_needs[1:].min())
        values = set(self.values(self.messages).tolist()) - {-1}
        return self.least_distance if len(values) == self.size else self.data_distance

    @cached_property
    def linear_needs(self) -> Array:
        """The weight that a linear encoder must give to the codeword of each message: the difference lemma."""
        is_light = self.metric.weights_of(self.messages) < self.least_distance
        is_separating = separating(self.values(self.messages), is_light, self.metric.ring, self.k)
        needs = np.where(is_light & ~is_separating, self.data_distance, self.least_distance)
        needs[0] = 0
        return needs

    @property
    def family(self) -> object:
        """Equal for problems that differ in k or in linearity alone, or in nothing but how they are written."""
        if not self.k:
            if "matrix" not in self.record:
                return self.metric, *(self.record.get(name) for name in ("size", "distance", "length"))
            largest = int(self.matrix.max())
            uniform = self.matrix.sum() == largest * self.size * (self.size - 1)
            return (self.metric, self.size, largest, None) if uniform else (self.metric, self.matrix.tobytes())
        function = self.ending or self.name or self._listed_values.tobytes()
        return self.metric, self.least_distance, self.data_distance, self.weight, function

    @cached_property
    def messages(self) -> list[str]:
        require(self.size <= MOST_LISTED, f"k = {self.k} is too large to list every message")
        return ["".join(symbols) for symbols in product(self.symbols, repeat=self.k)]

    @cached_property
    def _listed_values(self) -> Array:
        return _numbered(self.record["values" if self.weight else "table"])

    def value_of_weight(self, weights: Array) -> Array:
        if self.ending:
            return self.ending.of(weights)
        if self.name == "majority":
            return (2 * weights > self.k).astype(int)
        return np.asarray(self._listed_values[weights])

    def values(self, messages: Sequence[str]) -> Array:
        """A number for each message, equal exactly where the function's values are, and -1 for a don't-care."""
        if self.weight:
            return self.value_of_weight(self.weight.of(messages))
        numbers = np.array([int(message, self.q) for message in messages])
        return np.asarray(numbers if self.name == "identity" else self._listed_values[numbers])

    def vertices(self, evidence: Json) -> list[Any]:
        """The vertices that evidence names, or all of them if it names none."""
        if "vertices" not in evidence:
            require(self.size <= MOST_LISTED, f"{self.size} vertices are too many to list")
            return self.messages if self.k else list(range(self.size))
        vertices = evidence["vertices"]
        for vertex in vertices:
            if self.k:
                inside = isinstance(vertex, str) and len(vertex) == self.k and not vertex.strip(self.symbols)
            else:
                inside = isinstance(vertex, int) and 0 <= vertex < self.size
            require(inside, f"vertex {vertex!r} is not in the problem")
        return list(vertices)

    def prefixes(self, vertices: Sequence[Any]) -> list[str]:
        """What stands before each vertex's word in its codeword."""
        return list(vertices) if self.k else [""] * len(vertices)

    def required(self, vertices: Sequence[Any]) -> Array:
        """The distance that each two vertices' whole codewords must have."""
        require(len(vertices) <= MOST_COMPARED, f"{len(vertices)} vertices are too many to compare in pairs")
        if not self.k and "matrix" not in self.record:
            return np.where(np.equal.outer(vertices, vertices), 0, self.record["distance"])
        if not self.k:
            return self.matrix.take(vertices, 0).take(vertices, 1)
        values = self.values(vertices)
        names = np.unique(vertices, return_inverse=True)[1]
        return np.where(names[:, None] == names, 0, self.needed(values[:, None], values))

    def needed(self, value: Array, other: Array) -> Array:
        """Between the codewords of two different messages with these values."""
        return np.where((value != other) & (value >= 0) & (other >= 0), self.least_distance, self.data_distance)

    def required_of_words(self, vertices: Sequence[Any]) -> Array:
        """What the words alone must meet: D, or D^(1), as joining two words adds at most b - 1 to their weights."""
        if not self.k:
            return self.required(vertices)
        between_messages = self.metric.all_distances(vertices)
        return np.asarray((self.required(vertices) - between_messages - (self.b - 1)).clip(0))


def quantity(problem: Json) -> str:
    """What the problem asks for."""
    if "length" not in problem:
        return "length"
    return "size" if "distance" in problem else "distance"


def next_better(problem: Json, value: int) -> int:
    """The value whose refutation shows that none is better than this one. A linear code's size is a power of q."""
    if quantity(problem) == "length":
        return value - 1
    if quantity(problem) == "size" and problem.get("linear"):
        return int(value * problem.get("alphabet", 2))
    return value + 1


def dimension_of(size: int, q: int) -> int:
    dimension = 0
    while q**dimension < size:
        dimension += 1
    require(q**dimension == size, f"no linear code has {size} words")
    return dimension


def sides(problem: Json) -> tuple[str, str]:
    """The bound that a code gives, and the bound that evidence gives."""
    return ("upper", "lower") if quantity(problem) == "length" else ("lower", "upper")


def instance_at(problem: Json, value: int) -> tuple[Definition, int]:
    """The problem and the length at which a code shows that this value can be reached."""
    if "length" not in problem:
        return Definition(problem), value
    return Definition({"size": value, "distance": value} | problem), problem["length"]
