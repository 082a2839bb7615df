"""The function to protect, in each form that a user may give it."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property, partial
from itertools import product
from typing import Any

import numpy as np

from fcspc_exact._errors import InputError, brief, unknown
from fcspc_exact._limits import MAX_ALPHABET, MAX_MESSAGES, MAX_NESTING, MAX_TABLE_K, MAX_WEIGHT_K, whole
from fcspc_exact._spaces.metrics import space_named
from fcspc_exact._spaces.supports import all_weights, weight
from fcspc_exact._spaces.symbol_space import lee_space
from fcspc_exact._spaces.window_space import window_space
from fcspc_exact._spaces.words import (
    SYMBOLS,
    Array,
    all_digits,
    longest_within,
    parse_word,
    support,
    to_digits,
    to_text,
    to_texts,
)


class _DontCare(Enum):
    DONT_CARE = "don't care"

    def __repr__(self) -> str:
        return "DONT_CARE"

    __str__ = __repr__


DONT_CARE = _DontCare.DONT_CARE  # as a message's value: it needs no distance for the function's sake

# name: (the window of the weight that it reads, its value from that weight, k and T)
_OF_WEIGHT: dict[str, tuple[int, Callable[[int, int, int], int]]] = {
    "pair-weight": (2, lambda w, k, step: w),
    "hamming-weight": (1, lambda w, k, step: w),
    "pair-weight-distribution:T": (2, lambda w, k, step: w // step),
    "hamming-weight-distribution:T": (1, lambda w, k, step: w // step),
    "parity": (1, lambda w, k, step: w % 2),
    "or": (1, lambda w, k, step: int(w > 0)),
    "majority": (1, lambda w, k, step: int(2 * w > k)),
}
_OF_LEE_WEIGHT = ("lee-weight", "lee-weight-distribution:T")
NAMES = (*_OF_WEIGHT, *_OF_LEE_WEIGHT, "identity")


@dataclass(frozen=True)
class WeightFunction:
    """A function that reads only a message's weight. Make one with `weight_function`."""

    of_weight: Callable[[int], Hashable]
    weight: str

    def __call__(self, message: Sequence[int]) -> Hashable:
        word, k = parse_word(message, "message", q=MAX_ALPHABET)
        return self.of_weight(weight(support(to_digits([word], k, MAX_ALPHABET))[0], k, space_named(self.weight).b))


def weight_function(of_weight: Callable[[int], Hashable], *, weight: str = "pair") -> WeightFunction:
    """f(u) = of_weight(w(u)), for the "pair" or the "hamming" weight w. Such a function is solved up to k = 1000."""
    if weight not in ("pair", "hamming"):
        raise unknown("weight", weight, ["pair", "hamming"])
    if not callable(of_weight):
        raise InputError(f"weight_function takes a function of the weight, not {brief(of_weight)}")
    return WeightFunction(of_weight, weight)


FunctionLike = str | Callable[[tuple[int, ...]], Hashable] | Iterable[Hashable]


@dataclass(frozen=True, eq=False)
class Function:
    """A value for each message, or if `weight_window` is set, for each weight of a binary message."""

    k: int
    values: tuple[Hashable, ...]
    weight_window: int = 0
    name: str | None = None
    q: int = 2

    def _index(self, message: int) -> int:
        return weight(message, self.k, self.weight_window) if self.weight_window else message

    def __call__(self, message: int) -> Hashable:
        return self.values[self._index(message)]

    def __str__(self) -> str:
        of_weight = f"a function of the {window_space(self.weight_window).name} weight"
        return self.name or (of_weight if self.weight_window else "a table of values")

    @cached_property
    def classes(self) -> Array:
        """`values` numbered from 0, in order of first appearance. A don't-care is -1."""
        seen: dict[Hashable, int] = {DONT_CARE: -1}
        return np.array([seen.setdefault(value, len(seen) - 1) for value in self.values], dtype=np.int32)

    @property
    def image_size(self) -> int:
        return int(self.classes.max()) + 1

    @property
    def is_partial(self) -> bool:
        return bool(self.classes.min() < 0)

    @property
    def format(self) -> int:
        """The first file format that can name it."""
        return 3 if str(self.name).startswith("lee-") else 1

    def tabulated(self, q: int, cause: str) -> "Function":
        """With a value for each message. A weight counts nonzero symbols or windows.

        `cause` is what makes the table necessary, for the refusal if it would be too large.
        """
        if not self.weight_window:
            return self
        _require_table_size(self.k, q, cause)
        weights = window_space(self.weight_window, q).weights(self.k).tolist()
        return Function(self.k, tuple(self.values[w] for w in weights), 0, self.name, q)

    def classes_of(self, messages: Iterable[int]) -> Array:
        return self.classes[[self._index(message) for message in messages]]

    @cached_property
    def table(self) -> Array:
        """The class of each message."""
        whole("k, for a step over all messages,", self.k, 1, MAX_TABLE_K)
        return self.classes[all_weights(self.k, self.weight_window)] if self.weight_window else self.classes

    @property
    def period(self) -> int | None:
        """A P such that, for every k, whether weights w and w + d differ in value depends on d and w mod P alone."""
        if self.name and self.name.startswith(("pair-weight-", "hamming-weight-")):
            return int(self.name.partition(":")[2])
        return 1 if self.name in ("pair-weight", "hamming-weight", "parity") else None

    def to_record(self) -> dict[str, Any]:
        if self.name:
            return {"function": self.name}
        if self.weight_window:
            return {"weight": window_space(self.weight_window).name, "values": _portable(self.values)}
        return {"table": _portable(self.values)}


def make_function(given: Any, k: int, q: int = 2) -> Function:
    k = whole("k", k, 1, MAX_WEIGHT_K)
    if isinstance(given, str) and given == "parity" and q > 2:
        _require_table_size(k, q, "parity")
        return Function(k, tuple((all_digits(k, q).sum(axis=1) % q).tolist()), name=given, q=q)
    if isinstance(given, str):
        function = _named(given, k, q)
    elif isinstance(given, WeightFunction):
        function = _from_weights(lambda w: evaluate(given.of_weight, w, f"weight {w}"), k, space_named(given.weight).b)
    else:
        _require_table_size(k, q, "a function that is neither a name nor a weight_function")
        return Function(k, _table_values(given, k, q), q=q)
    if q > 2 or DONT_CARE in function.values:
        return function.tabulated(q, "a function with don't-cares")
    return function


def _table_values(given: Any, k: int, q: int) -> tuple[Hashable, ...]:
    places = (f"message {''.join(digits)}" for digits in product(SYMBOLS[:q], repeat=k))
    if callable(given):
        return tuple(map(partial(evaluate, given), product(range(q), repeat=k), places))
    if isinstance(given, Mapping):
        given = _in_message_order(given, k, q)
    elif hasattr(given, "tolist"):
        given = given.tolist()
    if not isinstance(given, Sequence):
        raise InputError(f"a function is a name, a callable or a list of values, not {brief(given)}")
    if len(given) != q**k:
        over = f" over {q} symbols" if q > 2 else ""
        raise InputError(f"a table for k = {k}{over} has {q**k} values, not {len(given)}")
    return tuple(map(_checked, given, places))


def evaluate(function: Callable[[Any], Hashable], argument: object, where: str) -> Hashable:
    """Call a user's function, and name the argument if it fails."""
    try:
        value = function(argument)
    except (Exception, SystemExit) as error:
        cause = " ".join(f"{type(error).__name__}: {error}".split())
        raise InputError(f"the function failed on {where}: {cause}") from error
    return _checked(value, where)


def _checked(value: Any, where: str) -> Hashable:
    plain: Hashable = value.item() if isinstance(value, np.generic) else value
    try:
        hash(plain)
    except TypeError:
        raise InputError(f"the value for {where} is {brief(value)}: a value must be hashable") from None
    if not _equals_itself(plain):
        raise InputError(f"the value for {where} is {brief(value)}: a value must equal itself, so it cannot be NaN")
    return plain


def _equals_itself(value: Hashable) -> bool:
    try:
        return bool(value == value)
    except TypeError:  # as the NA of pandas has it
        return False


def _require_table_size(k: int, q: int, cause: str) -> None:
    """Over more than two symbols every function is a table, so the alphabet is then the cause."""
    if k > (most := longest_within(MAX_MESSAGES, q)):
        raise InputError(f"k is {k}, above the limit of {most} " + (f"over {q} symbols" if q > 2 else f"for {cause}"))


def _in_message_order(given: Mapping[Any, Hashable], k: int, q: int) -> list[Hashable]:
    values = {parse_word(message, "message", k, q)[0]: value for message, value in given.items()}
    if len(values) < len(given):
        raise InputError("the table gives one message twice, in two spellings")
    for message in range(q**k):
        if message not in values:
            raise InputError(f"the table has no value for message {to_text(message, k, q)}")
    return [values[message] for message in range(q**k)]


def _named(name: str, k: int, q: int) -> Function:
    if name == "identity":
        _require_table_size(k, q, "the identity")
        return Function(k, tuple(to_texts(range(q**k), k, q)), name=name, q=q)
    family, colon, parameter = name.partition(":")
    step = 1
    if f"{family}:T" in NAMES:
        if not re.fullmatch(r"[0-9]{1,9}", parameter):
            raise InputError(f"{family} needs a whole number T after a colon, as in {family}:5")
        step = whole("T", int(parameter), 1)
        family, name = f"{family}:T", f"{family}:{step}"
    elif colon or family not in NAMES:
        raise unknown("function", name, NAMES)
    if family in _OF_LEE_WEIGHT:
        _require_table_size(k, q, "a function of the Lee weight")
        return Function(k, tuple((lee_space(q).weights(k).astype(int) // step).tolist()), name=name, q=q)
    window, formula = _OF_WEIGHT[family]
    return _from_weights(lambda w: formula(w, k, step), k, window, name)


def _from_weights(of_weight: Callable[[int], Hashable], k: int, window: int, name: str | None = None) -> Function:
    # No word of two or more symbols has pair weight 1, so that slot repeats the value at 0.
    weights = [0 if w == 1 and window == 2 and k > 1 else w for w in range(k + 1)]
    return Function(k, tuple(map(of_weight, weights)), window, name)


def _portable(values: Sequence[Hashable]) -> list[Any]:
    """Values as JSON. If JSON cannot hold one of them, all become numbered text, which keeps them apart."""

    def plain(value: Any, depth: int = 0) -> Any:
        if isinstance(value, tuple) and depth < MAX_NESTING:
            return [plain(part, depth + 1) for part in value]
        value = value.item() if isinstance(value, np.generic) else value
        if value is None or type(value) in (bool, int, str) or (type(value) is float and np.isfinite(value)):
            return value
        raise TypeError

    try:
        return [{"dont_care": True} if value is DONT_CARE else plain(value) for value in values]
    except TypeError:
        texts = {value: f"#{number} {brief(value)}" for number, value in enumerate(dict.fromkeys(values))}
        return [{"dont_care": True} if value is DONT_CARE else texts[value] for value in values]
