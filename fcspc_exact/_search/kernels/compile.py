"""What the kernels share: compilation with a cache, bit counts and random numbers."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import intrinsic

from fcspc_exact._problems.metric import Array

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    options = {"nogil": True, "error_model": "numpy"}
    try:
        return cast(F, numba.njit(function, cache=True, **options))
    except RuntimeError:  # neither the package nor the user's cache folder can be written
        return cast(F, numba.njit(function, **options))


def inlined(function: F) -> F:
    return cast(F, numba.njit(function, inline="always", error_model="numpy"))


def _popcount(context: Any, value: Any) -> Any:
    return numba.int64(numba.uint64), lambda context, builder, signature, args: builder.ctpop(args[0])


def _lowest_bit(context: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], context.get_constant(numba.boolean, False))

    return numba.int64(numba.uint64), generate


popcount: Callable[[Any], int] = intrinsic(_popcount)
lowest_bit: Callable[[Any], int] = intrinsic(_lowest_bit)


@inlined
def below(seed: Array, limit: int) -> int:
    """A random number under `limit`, from a linear congruential generator whose state is `seed[0]`."""
    seed[0] = seed[0] * 6364136223846793005 + 1442695040888963407
    return ((seed[0] >> 33) & 0x7FFFFFFF) * limit >> 31  # type: ignore[no-any-return]


def bitsets(flags: Array) -> Array:
    """Booleans packed along the last axis into 64-bit limbs, lowest bit first."""
    padding = [(0, 0)] * (flags.ndim - 1) + [(0, -flags.shape[-1] % 64)]
    return np.ascontiguousarray(np.packbits(np.pad(flags, padding), axis=-1, bitorder="little")).view(np.uint64)
