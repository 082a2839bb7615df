"""The functions of a weight. Nearly every named function is min(w // T, C) mod M, for a weight w of its message."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fcspc_exact._checker.arithmetic import Array
from fcspc_exact._checker.metric import digits_of

_NUMBER = "([1-9][0-9]{0,8})"
_WEIGHT = "(hamming|pair|[3-8]-symbol|lee|metric)-weight"
_ENDING = f"(?:-at-least:{_NUMBER}|(?:-distribution:{_NUMBER})?(?:-capped:{_NUMBER})?(?:-mod:{_NUMBER})?)"
FUNCTION_OF_A_WEIGHT = _WEIGHT + _ENDING


class Weight(NamedTuple):
    """Each cyclic window adds the greatest value of a symbol in it. If windows are longer than 1, values are 0 or 1."""

    window: int
    values: tuple[int, ...]  # of each symbol; 0 has the value 0

    def of(self, words: Sequence[str]) -> Array:
        values = np.array(self.values, dtype=np.uint8)[digits_of(words)]
        of_windows = np.max([np.roll(values, place, axis=1) for place in range(self.window)], axis=0)
        return np.asarray(of_windows.sum(axis=1, dtype=np.int64))


class Ending(NamedTuple):
    """T, C and M. Those that are None are left out."""

    step: int = 1
    cap: int | None = None
    modulus: int | None = None

    def of(self, weights: Array) -> Array:
        values = weights // self.step
        if self.cap:
            values = np.minimum(values, self.cap)
        if self.modulus:
            values = values % self.modulus
        return values


def weight_and_ending(function: str, q: int) -> tuple[str | None, Ending | None]:
    """Of a named function: the name of the weight that it reads, and its ending, if it has them."""
    match = re.fullmatch(FUNCTION_OF_A_WEIGHT, function)
    if not match:
        others = {"parity": ("sum", Ending(modulus=q)), "or": ("hamming", Ending(cap=1)), "majority": ("hamming", None)}
        return others.get(function, (None, None))
    least, step, cap, modulus = (int(number) if number else None for number in match.groups()[1:])
    return match[1], Ending(least, cap=1) if least else Ending(step or 1, cap, modulus)
