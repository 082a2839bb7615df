"""An encoder that chooses the word by a class of the message, and so serves messages too long to list."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from fcspc_exact._claims.code import Table
from fcspc_exact._problems.problem import Json, Problem
from fcspc_exact._spaces.supports import weight
from fcspc_exact._spaces.window_space import window_space


@dataclass(frozen=True)
class WeightClasses:
    """Sorts messages by weight mod `period`, then by first and last bit, then by parity."""

    weight_window: int
    period: int
    ends: bool = False
    parity: bool = False

    @property
    def size(self) -> int:
        return self.period * (4 if self.ends else 1) * (2 if self.parity else 1)

    def index(self, w: Any, first: Any, last: Any, odd: Any) -> Any:
        index = w % self.period * 4 + 2 * first + last if self.ends else w % self.period
        return 2 * index + odd if self.parity else index


@dataclass(frozen=True)
class Rule(Table):
    """One word for each class."""

    classes: WeightClasses

    def word_for(self, message: int, problem: Problem) -> int:
        w = weight(message, problem.k, self.classes.weight_window)
        first, last = message >> (problem.k - 1), message & 1
        index: int = self.classes.index(w, first, last, message.bit_count() % 2)
        return self.words[index]

    def to_record(self, problem: Problem) -> Json:
        classes = self.classes
        by = {"weight": window_space(classes.weight_window).name, "period": classes.period}
        return {"encoder": {**by, "ends": classes.ends, "parity": classes.parity, "words": self.texts(problem)}}

    def _headings(self, problem: Problem, count: int) -> tuple[str, Sequence[str]]:
        classes = self.classes
        name = window_space(classes.weight_window).title.removesuffix(" metric")
        ends = [f", u = {first}...{last}" for first, last in product("01", "01")] if classes.ends else [""]
        parities = [", even ones", ", odd ones"] if classes.parity else [""]
        names = [f"w = {w}{end}{parity}" for w, end, parity in product(range(classes.period), ends, parities)]
        return f"Code: p(u) by w, the {name} weight of u, mod {classes.period}", names[:count]
