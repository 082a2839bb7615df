"""The two things that bound an answer: a code on one side, and evidence that nothing better exists on the other."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from fcspc_exact._problems.supports import weight


class Goal(NamedTuple):
    """A classical code: `size` words of a length, each two at least a distance apart."""

    length: int
    size: int
    distance: int


@dataclass(frozen=True)
class Rule:
    """Sorts messages into classes: by weight mod `period`, then by first and last bit, then by parity."""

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
class Code:
    """One word for each row, each message, or each class of `rule`."""

    length: int
    words: tuple[int, ...]
    origin: str
    rule: Rule | None = None
    distance: int = 0  # its least distance, where that is what is asked

    def word_for(self, message: int, k: int) -> int:
        if self.rule:
            w = weight(message, k, self.rule.weight_window)
            message = self.rule.index(w, message >> (k - 1), message & 1, message.bit_count() & 1)
        return self.words[message]


@dataclass(frozen=True)
class Evidence:
    """The rule that refutes a level, with its arguments. docs/proofs.md says which rule takes which."""

    rule: str
    level: int
    vertices: tuple[int, ...] | None = None  # rows or messages; None for all
    codewords: bool | None = None
    weights: list[int] | None = None
    even: bool | None = None
    multipliers: list[list[int]] | None = None
    tree: list[Any] | None = None
    solver: str | None = None
    lengthen_at: int | None = None
    proof: str | None = None  # the stem of its files in a proof folder
    through: Goal | None = None  # a smaller code that would follow, and that the rule is about
    draft: str | None = None  # the path of a proof that is not in its folder yet; never saved

    @property
    def format(self) -> int:
        """The first file format that has its rule."""
        return 2 if self.rule == "columns" or self.through else 1

    @property
    def needs_search(self) -> bool:
        """Whether checking it takes more than arithmetic."""
        return self.rule == "subgraph"
