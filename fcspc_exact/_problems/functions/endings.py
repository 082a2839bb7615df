"""What a named function does to its weight w. It is always min(w // T, C) mod M, whatever k is."""

import re
from collections.abc import Iterator
from math import gcd
from typing import Any, NamedTuple

import numpy as np

from fcspc_exact._errors import InputError
from fcspc_exact._limits import whole
from fcspc_exact._spaces.words import Array

LETTERS = {"distribution": "T", "capped": "C", "mod": "M", "at-least": "C"}
_ORDERS = "(distribution )?(capped )?(mod )?|at-least "


class Ending(NamedTuple):
    """T, C and M. Those that are None are left out."""

    step: int = 1
    cap: int | None = None
    modulus: int | None = None

    def of(self, weights: Any) -> Any:
        values = weights // self.step
        if self.cap:
            values = np.minimum(values, self.cap)
        if self.modulus:
            values = values % self.modulus
        return values

    @property
    def constant_from(self) -> int | None:
        """The weight from which on all have one value, if it has a cap."""
        return self.step * self.cap if self.cap else None

    def __str__(self) -> str:
        if self.cap == 1 and not self.modulus:
            return f"-at-least:{self.step}"
        numbers = {"distribution": self.step > 1 and self.step, "capped": self.cap, "mod": self.modulus}
        return "".join(f"-{word}:{number}" for word, number in numbers.items() if number)


def ending_named(text: str, weight: str) -> tuple[Ending, str] | None:
    """From what follows the name of the `weight`; and that text in its one spelling. None if it is no ending."""
    if not re.fullmatch(f"(-({'|'.join(LETTERS)})(:[^a-z]*?|:[a-z.]+)?)*", text):
        return None
    numbers, order = {}, ""
    for word, given in re.findall(f"-({'|'.join(LETTERS)}):?(.*?)(?=-[a-z]|$)", text):
        if not re.fullmatch("[0-9]{1,9}", given):
            family = f"{weight}-{word}"
            raise InputError(f"{family} needs a whole number {LETTERS[word]} after a colon, as in {family}:5")
        numbers[word] = whole(LETTERS[word], int(given), 1)
        order += f"{word} "
    if not re.fullmatch(_ORDERS, order):
        raise InputError("endings go in the order -distribution:T, -capped:C, -mod:M, and -at-least:C stands alone")
    spelt = "".join(f"-{word}:{number}" for word, number in numbers.items())
    if "at-least" in numbers:
        return Ending(numbers["at-least"], cap=1), spelt
    return Ending(numbers.get("distribution", 1), numbers.get("capped"), numbers.get("mod")), spelt


def ending_like(weights: Array, classes: Array) -> Ending | None:
    """One that separates these rising weights just as their classes do."""
    for ending in _candidates(weights, classes):
        values = ending.of(weights)
        pairs = set(zip(values.tolist(), classes.tolist(), strict=True))
        if len(pairs) == len(np.unique(values)) == len(np.unique(classes)):
            return ending
    return None


def _candidates(weights: Array, classes: Array) -> Iterator[Ending]:
    """The value first changes at T, and last at T C. Levels that have one value are a multiple of M apart."""
    changes = np.flatnonzero(np.diff(classes))
    if not len(changes):
        yield Ending(modulus=1)
        return
    first_of_its_class = np.unique(classes, return_index=True)[1][classes]
    for step in range(weights[changes[0]] + 1, weights[changes[0] + 1] + 1):
        for cap in (None, int(weights[changes[-1] + 1]) // step):
            levels = Ending(step, cap).of(weights)
            yield Ending(step, cap, gcd(*(levels - levels[first_of_its_class]).tolist()) or None)
