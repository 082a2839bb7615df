"""The Fourier transform over all messages, which makes a count for every shift, or every column, in one product."""

from functools import lru_cache

import numpy as np

from fcspc_exact._spaces.rings import Ring
from fcspc_exact._spaces.words import Array, all_digits


@lru_cache(maxsize=8)
def _characters(ring: Ring, length: int) -> Array:
    """[u, v]: chi(u . v), for a character chi of the symbols that is not trivial on any ideal."""
    inner_products = ring.span(all_digits(length, ring.size).T)
    order = ring.characteristic
    chi = np.exp(2j * np.pi * np.arange(ring.size) / order)
    return np.asarray((chi.real.round() if order == 2 else chi)[inner_products])


def transform(values: Array, ring: Ring, k: int) -> Array:
    """result[..., v] is the sum over u of values[..., u] chi(u . v). Each half of the message is summed by itself."""
    heads, tails = _characters(ring, k // 2), _characters(ring, k - k // 2)
    by_halves = values.reshape(-1, len(heads), len(tails))
    return np.asarray(heads @ by_halves @ tails).reshape(values.shape)
