"""The word space that a user's `metric` and `alphabet` name."""

import re

from fcspc_exact._errors import InputError, brief, unknown
from fcspc_exact._limits import MAX_ALPHABET, MAX_SYMBOL_WEIGHT, MAX_WINDOW, whole
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.symbol_space import lee_space, symbol_space
from fcspc_exact._spaces.window_space import window_space


def space_named(metric: str, alphabet: int | None = None) -> WordSpace:
    """With no alphabet it has as many symbols as there are weights, or else two."""
    q = 2 if alphabet is None else whole("the alphabet", alphabet, 2, MAX_ALPHABET)
    name = metric.strip().lower() if isinstance(metric, str) else ""
    if name in ("hamming", "pair"):
        return window_space(1 if name == "hamming" else 2, q)
    if match := re.fullmatch(r"([0-9]{1,9})-symbol", name):
        return window_space(whole("the metric's window", int(match[1]), 1, MAX_WINDOW), q)
    if name == "lee":
        return lee_space(q)
    family, _, listed = name.partition(":")
    if family.strip() != "weights":
        raise unknown("metric", metric, ["pair", "hamming", "3-symbol", "4-symbol", "lee", "weights:0,1,..."])
    weights = _symbol_weights(listed)
    if alphabet is not None and q != len(weights):
        raise InputError(f"the metric has {len(weights)} weights, one for each symbol, but the alphabet is {q}")
    return symbol_space(weights)


def _symbol_weights(listed: str) -> tuple[int, ...]:
    cells = [cell.strip() for cell in listed.split(",")]
    for cell in cells:
        if not re.fullmatch(r"-?[0-9]{1,9}", cell):
            raise InputError(f"weights are whole numbers between commas, as in weights:0,1,2,1, not {brief(cell)}")
    weights = tuple(int(cell) for cell in cells)
    q = whole("the number of weights", len(weights), 2, MAX_ALPHABET)
    if weights[0] != 0:
        raise InputError(f"the first weight is that of the difference 0, and must be 0, not {weights[0]}")
    for x in range(1, q):
        whole(f"the weight of the difference {x}", weights[x], 1, MAX_SYMBOL_WEIGHT)
    for x in range(1, q):
        if weights[x] != weights[q - x]:
            raise InputError(
                f"the weights are not symmetric: the difference {x} weighs {weights[x]}, "
                f"but its negative {q - x} weighs {weights[q - x]}"
            )
    return weights


def binary_space(metric: str) -> WordSpace:
    """For the statements of the paper, which are about windows of bits."""
    space = space_named(metric)
    if not space.is_binary:
        raise InputError(
            f"the paper states this only for windows of bits, and not for {space.name}; see fcspc_exact.bounds"
        )
    return space


def split_names(names: str) -> list[str]:
    """At commas, but for those within a list of weights."""
    return re.split(r",(?![-+.0-9\s]*[0-9]\s*(?:,|$))", names)
