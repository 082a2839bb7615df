"""A code, as the search holds it."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from fcspc_exact._spaces.supports import weight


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
    """One word for each row, each message or each class of `rule`; in a linear problem, for each row of a generator."""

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
