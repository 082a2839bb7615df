"""The function to protect, in each form that a user may give it."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from enum import Enum
from functools import cached_property, partial
from itertools import product
from typing import Any

import numpy as np

from fcspc_exact._errors import InputError, brief, unknown
from fcspc_exact._limits import MAX_MESSAGES, MAX_NESTING, MAX_WEIGHT_K, whole
from fcspc_exact._problems.functions.endings import LETTERS, Ending, ending_named
from fcspc_exact._problems.functions.weights import Weight, weight_name, weight_named, weight_over_any_alphabet
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import (
    SYMBOLS,
    Array,
    longest_within,
    parse_word,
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

_WEIGHTS = ("pair-weight", "hamming-weight", "3-symbol-weight", "lee-weight", "metric-weight")
_OTHER_NAMES = ("parity", "or", "majority", "identity")
NAMES = (*_WEIGHTS, *_OTHER_NAMES)
_WEIGHT_AND_THE_REST = re.compile("(hamming|pair|[0-9]{1,9}-symbol|lee|metric)-weight(.*)")


@dataclass(frozen=True)
class WeightFunction:
    """A function that reads only a message's weight. Make one with `weight_function`."""

    of_weight: Callable[[int], Hashable]
    weight: str

    def __call__(self, message: Sequence[int]) -> Hashable:
        weight = weight_over_any_alphabet(self.weight)
        word, k = parse_word(message, "message", q=weight.q)
        return self.of_weight(int(weight.of(to_digits([word], k, weight.q))[0]))


def weight_function(of_weight: Callable[[int], Hashable], *, weight: str = "pair") -> WeightFunction:
    """f(u) = of_weight(w(u)). Such a function is solved up to k = 1000, and many are for every k at once.

    The weight w is "pair", "hamming", "3-symbol" and so on, "lee", or "metric" for the weight in the problem's metric.
    """
    name = weight_name(weight)
    if name == "sum":
        raise InputError(
            'a weight_function cannot read the sum of the symbols; the function "parity" is that sum mod q'
        )
    if not callable(of_weight):
        raise InputError(f"weight_function takes a function of the weight, not {brief(of_weight)}")
    return WeightFunction(of_weight, name)


FunctionLike = str | Callable[[tuple[int, ...]], Hashable] | Iterable[Hashable]


@dataclass(frozen=True, eq=False)
class Function:
    """A value for each message; or if it reads a `weight`, for each number up to the greatest weight."""

    k: int
    values: tuple[Hashable, ...]
    weight: Weight | None = None
    name: str | None = None
    q: int = 2
    ending: Ending | None = None  # if it reads a weight, and does the same to it at every k

    def _indices(self, messages: Sequence[int]) -> Array:
        return self.weight.of(to_digits(messages, self.k, self.q)) if self.weight else np.asarray(messages, dtype=int)

    def __call__(self, message: int) -> Hashable:
        return self.values[int(self._indices([message])[0]) if self.weight else message]

    def __str__(self) -> str:
        return self.name or (f"a function of {self.weight}" if self.weight else "a table of values")

    @cached_property
    def classes(self) -> Array:
        return numbered(self.values)

    @property
    def image_size(self) -> int:
        return int(self.classes.max()) + 1

    @property
    def is_partial(self) -> bool:
        return bool(self.classes.min() < 0)

    @property
    def is_listable(self) -> bool:
        return bool(self.q**self.k <= MAX_MESSAGES)

    @property
    def format(self) -> int:
        """The first file format that can name it."""
        if re.fullmatch("lee-weight(-distribution:[0-9]+)?", self.name or ""):
            return 3 if self.is_listable else 5
        if self.name:
            return 1 if re.fullmatch(r"(pair|hamming)-weight(-distribution:[0-9]+)?|\w+", self.name) else 5
        return 1 if self.weight is None or self.weight.is_of_the_paper else 5

    def tabulated(self, cause: str) -> "Function":
        """With a value for each message. `cause` makes the table necessary, and is named if it would be too large."""
        if not self.weight:
            return self
        _require_table_size(self.k, self.q, cause)
        values = tuple(self.values[w] for w in self.weight.of_all(self.k).tolist())
        return Function(self.k, values, name=self.name, q=self.q)

    def classes_of(self, messages: Sequence[int]) -> Array:
        return np.asarray(self.classes[self._indices(messages)])

    @cached_property
    def table(self) -> Array:
        """The class of each message."""
        _require_table_size(self.k, self.q, "a step over all messages")
        return self.classes[self.weight.of_all(self.k)] if self.weight else self.classes

    def to_record(self) -> dict[str, Any]:
        if self.name:
            return {"function": self.name}
        if self.weight:
            return {"weight": self.weight.name, "values": _portable(self.values)}
        return {"table": _portable(self.values)}


def numbered(values: Iterable[Hashable]) -> Array:
    """From 0, in order of first appearance. A don't-care is -1."""
    seen: dict[Hashable, int] = {DONT_CARE: -1}
    return np.array([seen.setdefault(value, len(seen) - 1) for value in values], dtype=np.int32)


def make_function(given: Any, k: int, q: int = 2, metric: WordSpace | None = None) -> Function:
    """`metric` is the problem's, for a function that reads the weight in it."""
    k = whole("k", k, 1, MAX_WEIGHT_K)
    if isinstance(given, str):
        return _named(given, k, q, metric)
    if not isinstance(given, WeightFunction):
        _require_table_size(k, q, "a function that is neither a name nor a weight_function")
        return Function(k, _table_values(given, k, q), q=q)
    weight = weight_named(given.weight, q, metric)
    attained = np.flatnonzero(weight.is_attained(k)).tolist()
    function = _by_weight(k, weight, [evaluate(given.of_weight, w, f"weight {w}") for w in attained])
    return function.tabulated("a function with don't-cares") if function.is_partial else function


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
    if k > (most := longest_within(MAX_MESSAGES, q)):
        over = f" over {q} symbols" if q > 2 else ""
        raise InputError(f"k is {k}, above the limit of {most}{over} for {cause}")


def _in_message_order(given: Mapping[Any, Hashable], k: int, q: int) -> list[Hashable]:
    values = {parse_word(message, "message", k, q)[0]: value for message, value in given.items()}
    if len(values) < len(given):
        raise InputError("the table gives one message twice, in two spellings")
    for message in range(q**k):
        if message not in values:
            raise InputError(f"the table has no value for message {to_text(message, k, q)}")
    return [values[message] for message in range(q**k)]


def is_meant_as_a_name(text: str) -> bool:
    """Even if its ending is misspelt."""
    match = _WEIGHT_AND_THE_REST.fullmatch(text.partition(":")[0])
    return text.partition(":")[0] in NAMES or bool(match and match[2].removeprefix("-") in ("", *LETTERS))


def _named(name: str, k: int, q: int, metric: WordSpace | None) -> Function:
    if name == "identity":
        _require_table_size(k, q, "the identity")
        return Function(k, tuple(to_texts(range(q**k), k, q)), name=name, q=q)
    if name == "majority":
        return _by_weight(k, weight_named("hamming", q), [int(2 * w > k) for w in range(k + 1)], name)
    name, weight, ending = _weight_and_ending(name, q, metric)
    return _by_weight(k, weight, ending.of(np.flatnonzero(weight.is_attained(k))).tolist(), name, ending)


def _weight_and_ending(name: str, q: int, metric: WordSpace | None) -> tuple[str, Weight, Ending]:
    """After the name in its one spelling."""
    if name == "parity":
        return name, weight_named("sum" if q > 2 else "hamming", q), Ending(modulus=q)
    if name == "or":
        return name, weight_named("hamming", q), Ending(cap=1)
    match = _WEIGHT_AND_THE_REST.fullmatch(name)
    if not match or not (named := ending_named(match[2], f"{match[1]}-weight")):
        endings = [f"{weight}-{word}:{letter}" for weight in _WEIGHTS for word, letter in LETTERS.items()]
        is_close = get_close_matches(name.lower(), endings)
        raise unknown("function", name, [*NAMES, *(endings if is_close else [])])
    (ending, spelt), weight = named, weight_name(match[1])
    return f"{weight}-weight{spelt}", weight_named(weight, q, metric), ending


def _by_weight(
    k: int, weight: Weight, values: Sequence[Hashable], name: str | None = None, ending: Ending | None = None
) -> Function:
    """From the values at the weights that messages have. Any other number repeats the value before it."""
    places = np.cumsum(weight.is_attained(k)) - 1
    return Function(k, tuple(values[place] for place in places.tolist()), weight, name, weight.q, ending)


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
