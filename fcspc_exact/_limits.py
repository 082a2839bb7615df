"""The largest problems accepted. Inside them a call keeps to its time limit and to 4 GB."""

import math
import numbers
from typing import SupportsInt, cast

from fcspc_exact._errors import InputError, brief

MAX_WORDS = 2048
MAX_UNIFORM_WORDS = 4096
MAX_FIXED_LENGTH = 256
MAX_DISTANCE = 1000
MAX_WINDOW = 8
MAX_ALPHABET = 16  # a symbol is written as a digit, or as a letter from a to f
MAX_SYMBOL_WEIGHT = 100
MAX_TABLE_K = 16  # for bits
MAX_MESSAGES = 2**MAX_TABLE_K
MAX_LISTED_WORDS = 4096  # of a linear code; a larger one is shown by its generator alone
MAX_WEIGHT_K = 1000
MAX_T = 100
MAX_FUNCTION_DISTANCE = 2 * MAX_T + 1
MAX_LONG_T = 20  # where the messages are too many to list
# For every k at once, each k is solved by itself until its messages are heavy enough to show how the function goes on.
MAX_STEP = 32  # the T of a distribution
MAX_CONSTANT_FROM = 64  # the weight from which a capped function is constant
MAX_RULE_ENDS = 4
MAX_NESTING = 100  # of tuples in a saved value
MAX_MODEL_SIZE = 10_000_000  # clauses, or terms of a linear model


def whole(name: str, value: object, least: int = 0, most: int | None = None) -> int:
    """The value as a Python integer in the range, or an error that names it."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or abs(value) == math.inf or value % 1 != 0:
        raise InputError(f"{name} must be a whole number, not {brief(value)}")
    number = int(cast(SupportsInt, value))
    if number < least:
        raise InputError(f"{name} must be at least {least}, not {number}")
    if most is not None and number > most:
        raise InputError(f"{name} is {number}, above the limit of {most}")
    return number
