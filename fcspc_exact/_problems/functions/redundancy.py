"""r_p^f(k, t) as a problem."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from fcspc_exact._errors import InputError
from fcspc_exact._limits import MAX_FUNCTION_DISTANCE, MAX_LONG_T, MAX_MESSAGES, MAX_T, whole
from fcspc_exact._problems.functions.cube import Cube, edge_kinds, separated
from fcspc_exact._problems.functions.function import Function, FunctionLike, make_function
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.problem import Goal, GraphProblem, Json, content_id
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.window_space import PAIR
from fcspc_exact._spaces.words import Array, from_digits, longest_within, spelt_out, to_digits, to_texts


@dataclass(frozen=True, eq=False)
class FunctionProblem(GraphProblem):
    function: Function
    distance: int  # between codewords whose values differ
    space: WordSpace
    data_distance: int = 0  # between any two codewords
    all_k: bool = False  # accept only codes and bounds that also hold for every larger k

    vertex_kind: ClassVar[str] = "message"

    @property
    def k(self) -> int:
        return self.function.k

    @property
    def size(self) -> int:
        return self.space.count(self.k)

    @property
    def t(self) -> int:
        return (self.distance - 1) // 2

    @property
    def distances(self) -> tuple[int, int]:
        """What two messages need if the function does not separate them, and if it does."""
        return self.data_distance, max(self.distance, self.data_distance)

    @property
    def is_plain(self) -> bool:
        """Whether it is binary, unprotected and defined everywhere, as the arguments of the paper assume."""
        return self.space.is_binary and not self.data_distance and not self.function.is_partial

    @property
    def is_as_in_paper(self) -> bool:
        return self.is_plain and self.space == PAIR and self.distance % 2 == 1

    @property
    def format(self) -> int:
        if (self.all_k or not self.function.is_listable) and not self._is_long_in_format_1:
            return 5
        return max(self.space.format, self.function.format, 1 if self.is_plain and self.distance % 2 else 2)

    @property
    def _is_long_in_format_1(self) -> bool:
        """Whether the formats before 5 hold such a problem with messages that are not listed."""
        weight = self.function.weight
        reads_an_old_weight = weight is not None and weight.is_of_the_paper
        has_an_old_metric = self.space.is_binary and self.space.b <= 4
        return reads_an_old_weight and has_an_old_metric and not (self.all_k and self.function.name == "or")

    @property
    def reads_a_weight(self) -> bool:
        return self.function.weight is not None

    @property
    def classical_distance(self) -> int:
        """What every two codewords need."""
        near, far = self.distances
        return far if self.function.image_size == self.size else near

    @cached_property
    def reach(self) -> int:
        """The most that the function's weight can differ between messages that are too close by themselves."""
        assert self.function.weight
        return int((self.distance - 1) * self.function.weight.slope(self.space))

    @property
    def zero_run(self) -> int:
        """One more zero, among this many that all messages share, changes no weight and no distance."""
        return max(self.space.b, self.function.weight.window if self.function.weight else 1) - 1

    def shared_zeros(self, messages: Sequence[int]) -> str:
        """A 0 at each position where all these messages have one, and a 1 elsewhere."""
        return spelt_out(to_digits(messages, self.k, self.space.q).max(axis=0).clip(max=1))

    def without_spare_zeros(self, messages: Sequence[int], least_k: int) -> tuple[int, tuple[int, ...]]:
        """A length and the messages at it, once the shared zeros that no window needs have been deleted."""
        digits, zeros = to_digits(messages, self.k, self.space.q), self.shared_zeros(messages)
        while len(zeros) > least_k and (position := zeros.find("0" * (self.zero_run + 1))) >= 0:
            digits, zeros = np.delete(digits, position, axis=1), zeros[:position] + zeros[position + 1 :]
        return len(zeros), tuple(from_digits(digits, self.space.q))

    def lengthening_place(self, messages: Sequence[int]) -> int | None:
        """Where the first run of zeros starts that they share and that may be lengthened, if there is one."""
        place = self.shared_zeros(messages).find("0" * self.zero_run)
        return place if place >= 0 else None

    def _demands(self) -> dict[str, int]:
        """An odd distance is always written as t, so that a problem has one id; unless it corrects no t errors."""
        own = {"t": self.t} if self.distance % 2 and self.space.has_triangle_inequality else {"distance": self.distance}
        return own | ({"data_distance": self.data_distance} if self.data_distance else {})

    @property
    def symbol(self) -> str:
        labels = {"t": "", "distance": "d = ", "data_distance": "data d = "}
        demands = ", ".join(f"{labels[name]}{value}" for name, value in self._demands().items())
        return f"r{self.space.mark}^f({'k' if self.all_k else self.k}, {demands})"

    @property
    def demands_in_words(self) -> str:
        return ", ".join(f"{name.replace('_', ' ')} = {value}" for name, value in self._demands().items())

    @property
    def subject(self) -> str:
        return f"f = {self.function}, k = {'all' if self.all_k else self.k}, {self.demands_in_words}, {self.space}"

    def to_record(self) -> Json:
        return {**self.space.to_record(), **self.function.to_record(), "k": self.k, **self._demands()}

    def posed(self) -> Json:
        """The record of the problem, which for every k is not that of the one k at which the search works."""
        return self.to_record() | ({"k": "all"} if self.all_k else {})

    @cached_property
    def id(self) -> str:
        return content_id(self.posed())

    @cached_property
    def function_id(self) -> str:
        return self.function.name or content_id(self.function.to_record())

    def parameters(self, label: str | None) -> Json:
        name = label or str(self.function)
        return {"kind": "function", "name": name, "k": self.k, "k_to": self.k, **self._demands()}

    def place(self, label: str | None) -> tuple[object, ...]:
        name = label or self.function.name or ""
        k = 0 if self.all_k else self.k
        return 0, name, self.space.name, self.space.q, self.all_k, self.data_distance, k, self.distance

    def cube(self, free: Sequence[int] | None = None, base: int = 0, radix: int | None = None) -> Cube:
        """The messages that agree with `base` outside the `free` positions, which count from the last."""
        q, names, positions = self.space.q, [base], range(self.k) if free is None else free
        for position in positions:
            digit = base // q**position % q
            moves = [((digit + step) % q - digit) * q**position for step in range(radix or q)]
            names = [name + move for move in moves for name in names]
        classes = self.function.table if free is None else self.function.classes_of(names)
        profiles = self.space.profiles_within(positions)
        return Cube(*edge_kinds(self.space, self.k, self.distances, profiles), radix or q, names, classes)

    def graph(self, vertices: Sequence[int] | None = None) -> Graph:
        if vertices is None:
            return self.cube().explicit()
        digits = to_digits(vertices, self.k, self.space.q)
        profiles = [z for row in digits for z in self.space.profiles_of_digits(digits, row)]
        demands, kinds = edge_kinds(self.space, self.k, self.distances, profiles)
        classes = self.function.classes_of(vertices)
        near, far = kinds.reshape(2, len(vertices), -1)
        return Graph(demands, np.where(separated(classes[:, None], classes), far, near), vertices)

    def requirement(self, which: int, apart: Array | int, needed: Array | int | None = None) -> Array:
        """The entry of D^(which) for messages this far apart that need a distance: by default, the largest.

        Joining two words moves the sum of their weights by at most the metric's overlap. So a code meets D^(1), and
        words that meet D^(2) make a code.
        """
        needed = self.distances[1] if needed is None else needed
        slack = self.space.overlap if which == 2 else -self.space.overlap
        return np.where(needed > 0, np.maximum(needed + slack - apart, 0), 0)

    def on_messages(self, which: int, messages: Sequence[int]) -> Array:
        if self.size <= 4096:
            words = np.array(messages, dtype=np.uint16)
            apart = self.space.distances(words[:, None], words, self.k)
        else:
            packed = self.space.packed(messages, self.k)
            apart = np.array([self.space.packed_distances(packed, row) for row in packed])
        classes, (near, far) = self.function.classes_of(messages), map(np.int16, self.distances)
        needed = np.where(separated(classes[:, None], classes), far, near)
        needed[apart == 0] = 0
        return self.requirement(which, apart, needed)

    def asked_of_words(self, vertices: Sequence[int]) -> Array:
        return self.on_messages(1, vertices)

    def goal(self, length: int) -> Goal:
        return Goal(self.k + length, self.size, self.distances[1])

    def vertex_names(self, vertices: Sequence[int]) -> list[Any]:
        return to_texts([int(vertex) for vertex in vertices], self.k, self.space.q)


def function_problem(
    function: FunctionLike,
    k: int,
    t: int | None,
    space: WordSpace,
    distance: int | None = None,
    data_distance: int | None = None,
) -> FunctionProblem:
    if (t is None) == (distance is None):
        raise InputError("give either t, the number of errors, or the distance, which is 2t + 1")
    if t is not None and not space.has_triangle_inequality:
        raise InputError(
            f"the {space.title} lack the triangle inequality, so 2t + 1 need not correct t errors; give the distance"
        )
    most = MAX_FUNCTION_DISTANCE
    if t is not None:
        distance = 2 * whole("t", t, 0, MAX_T) + 1
    distance = whole("a function's distance", distance, 1, most)
    data = 0 if data_distance is None else whole("the data distance", data_distance, 0, most)
    if data == 1:  # two messages always differ somewhere
        data = 0
    bound = make_function(function, k, space.q, space)
    if data:
        bound = bound.tabulated("protected data")
    if not bound.name and not space.is_binary and bound.is_listable:  # so it is in files, where it keeps its id
        bound = bound.tabulated("a weight_function")
    problem = FunctionProblem(bound, distance, space, data)
    if not bound.is_listable:
        lead = f"for k above {longest_within(MAX_MESSAGES, space.q)}"
        require_a_limited_distance(problem, lead, is_given_t=t is not None)
    return problem


def require_a_limited_distance(problem: FunctionProblem, lead: str, is_given_t: bool) -> None:
    if is_given_t:
        whole(f"{lead}, t", problem.t, 0, MAX_LONG_T)
    else:
        whole(f"{lead}, the distance", problem.distance, 1, 2 * MAX_LONG_T + 1)
