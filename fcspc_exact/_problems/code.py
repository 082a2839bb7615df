"""The two things that bound an answer: a code above it and evidence below it."""

from dataclasses import dataclass
from typing import Any

from fcspc_exact._problems.matrix import MatrixProblem
from fcspc_exact._problems.metric import metric_name, to_text, weight, window_size
from fcspc_exact._problems.redundancy import Problem

# The rule that refutes a length, with its arguments, as it stands in a result file.
Evidence = dict[str, Any]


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

    def word_for(self, message: int, k: int) -> int:
        if self.rule:
            w = weight(message, k, self.rule.weight_window)
            message = self.rule.index(w, message >> (k - 1), message & 1, message.bit_count() & 1)
        return self.words[message]

    def to_record(self, problem: Problem) -> dict[str, Any]:
        words = [to_text(word, self.length) for word in self.words]
        if isinstance(problem, MatrixProblem):
            return {"words": words}
        if rule := self.rule:
            by = {"weight": metric_name(rule.weight_window), "period": rule.period}
            return {"encoder": {**by, "ends": rule.ends, "parity": rule.parity, "words": words}}
        return {"encoder": {"words": words}}


def code_from_record(record: dict[str, Any]) -> Code:
    held = record.get("encoder", record)
    rule = Rule(window_size(held["weight"]), held["period"], held["ends"], held["parity"]) if "period" in held else None
    words = tuple(int(word or "0", 2) for word in held["words"])
    return Code(len(held["words"][0]), words, record["upper_evidence"]["origin"], rule)
