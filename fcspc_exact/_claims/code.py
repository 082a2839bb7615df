"""What every code can do, and the plainest kind: a list of words. The others are in rule.py and generator.py."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from fcspc_exact._checker.codes import least_distance
from fcspc_exact._checker.definition import metric_of
from fcspc_exact._problems.problem import Json, Problem
from fcspc_exact._problems.question import BEST_DISTANCE, LEAST_LENGTH
from fcspc_exact._spaces.words import to_texts

_MOST_SHOWN, _SHOWN_OF_MORE = 32, 8  # words
_texts = lru_cache(maxsize=1)(to_texts)  # a large code is slow to spell, and is spelt to be checked and to be saved


class Code(ABC):
    """It travels between processes, so it does not hold its problem, which may be a large matrix."""

    length: int  # of a word, without the message in front
    origin: str
    distance: int  # the least, where that is what is asked

    def value_in(self, problem: Problem) -> int:
        """The length, the size or the distance that it reaches."""
        if problem.question == BEST_DISTANCE:
            return self.distance
        return self.length if problem.question == LEAST_LENGTH else self.size(problem)

    @abstractmethod
    def size(self, problem: Problem) -> int:
        """The number of its words."""

    def fitted(self, problem: Problem) -> "Code":
        """As this problem takes it. It may have come from one with more words, or from a linear one."""
        return self

    @abstractmethod
    def word_for(self, message: int, problem: Problem) -> int: ...

    @abstractmethod
    def to_record(self, problem: Problem) -> Json: ...

    def listed_words(self, problem: Problem) -> list[str] | None:
        """None for an encoder, and for a code that is too large to list."""
        return None if problem.k else self.to_record(problem).get("words")

    @abstractmethod
    def lines(self, problem: Problem, rest: str | None) -> Iterator[str]:
        """As it is printed. `rest` says where to find the words that are left out. With None, none are."""

    @property
    def is_too_long_to_show(self) -> bool:
        return False

    def format_in(self, problem: Problem) -> int:
        """The first file format that can hold it."""
        return 1

    def among(self, problem: Problem) -> str:
        """What must follow "optimal", if it has only some codes for rivals."""
        return ""


@dataclass(frozen=True)
class Table(Code):
    """A code that holds each of its words."""

    length: int
    words: tuple[int, ...]
    origin: str
    distance: int = field(default=0, kw_only=True)

    def size(self, problem: Problem) -> int:
        return len(self.words)

    def texts(self, problem: Problem) -> list[str]:
        return list(_texts(tuple(self.words), self.length, problem.space.q))

    @property
    def is_too_long_to_show(self) -> bool:
        return self.length > 0 and len(self.words) > _MOST_SHOWN

    def lines(self, problem: Problem, rest: str | None) -> Iterator[str]:
        if not self.length:
            yield "Code: every word is empty"
            return
        shown = _SHOWN_OF_MORE if rest and self.is_too_long_to_show else len(self.words)
        title, names = self._headings(problem, shown)
        width = max(map(len, names))
        yield title
        for name, word in zip(names, to_texts(self.words[:shown], self.length, problem.space.q), strict=True):
            yield f"  {name:<{width}}  {word}"
        if len(self.words) > shown:
            yield f"  ... and {len(self.words) - shown} more, {rest}"

    @abstractmethod
    def _headings(self, problem: Problem, count: int) -> tuple[str, Sequence[str]]:
        """Its title, and what each of its first words is for."""


class WordList(Table):
    """One word for each row of a matrix, or for each message."""

    def fitted(self, problem: Problem) -> Code:
        cut = replace(self, words=self.words[: problem.words_asked])
        if problem.question != BEST_DISTANCE:
            return cut
        return replace(cut, distance=least_distance(cut.texts(problem), metric_of(problem.space.to_record())))

    def word_for(self, message: int, problem: Problem) -> int:
        return self.words[message]

    def to_record(self, problem: Problem) -> Json:
        words = {"words": self.texts(problem)}
        return {"encoder": words} if problem.k else words

    def _headings(self, problem: Problem, count: int) -> tuple[str, Sequence[str]]:
        if problem.k:
            return "Code: u, p(u)", problem.vertex_names(range(count))
        return "Code:", [str(row + 1) for row in range(count)]
