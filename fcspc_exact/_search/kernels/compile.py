"""What the kernels share: bit counts, vector sums and random numbers."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic

from fcspc_exact._jit import step
from fcspc_exact._spaces.words import Array

BLOCK = 32


def _popcount(context: Any, value: Any) -> Any:
    return numba.int64(numba.uint64), lambda context, builder, signature, args: builder.ctpop(args[0])


def _lowest_bit(context: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], context.get_constant(numba.boolean, False))

    return numba.int64(numba.uint64), generate


def _add_block(context: Any, target: Any, to: Any, source: Any, start: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vector = ir.VectorType(ir.IntType(16), BLOCK)

        def address(i: int) -> Any:
            data = context.make_array(signature.args[i])(context, builder, args[i]).data
            return builder.bitcast(builder.gep(data, [args[i + 1]]), vector.as_pointer())

        sums = builder.add(builder.load(address(0), align=2), builder.load(address(2), align=2))
        builder.store(sums, address(0), align=2)

    return numba.void(target, numba.int64, source, numba.int64), generate


def _load_and_spread(context: Any, builder: Any, signature: Any, args: Any, item: Any) -> tuple[Any, Any]:
    """From an array, a start and a number: the vector of the 64 items there, and that of 64 copies of the number."""
    vector, data = ir.VectorType(item, 64), context.make_array(signature.args[0])(context, builder, args[0]).data
    loaded = builder.load(builder.bitcast(builder.gep(data, [args[1]]), vector.as_pointer()), align=item.width // 8)
    first = builder.insert_element(vector(None), args[2], ir.IntType(32)(0))
    return loaded, builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), 64)(None))


def _heavy_bits(context: Any, words: Any, start: Any, least: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        loaded, limits = _load_and_spread(context, builder, signature, args, ir.IntType(32))
        of_vectors = ir.FunctionType(loaded.type, [loaded.type])
        count = cgutils.get_or_insert_function(builder.module, of_vectors, "llvm.ctpop.v64i32")
        return builder.bitcast(builder.icmp_signed(">=", builder.call(count, [loaded]), limits), ir.IntType(64))

    return numba.uint64(words, numba.int64, numba.int32), generate


def _large_bits(context: Any, numbers: Any, start: Any, least: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        loaded, limits = _load_and_spread(context, builder, signature, args, ir.IntType(16))
        return builder.bitcast(builder.icmp_signed(">=", loaded, limits), ir.IntType(64))

    return numba.uint64(numbers, numba.int64, numba.int16), generate


def _equal_bits(context: Any, numbers: Any, start: Any, wanted: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        loaded, copies = _load_and_spread(context, builder, signature, args, ir.IntType(16))
        return builder.bitcast(builder.icmp_unsigned("==", loaded, copies), ir.IntType(64))

    return numba.uint64(numbers, numba.int64, numba.uint16), generate


# equal_bits(numbers, start, wanted) has bit i set if numbers[start + i], of 16 bits, is that.
equal_bits: Callable[[Any, int, int], Any] = intrinsic(_equal_bits)
# large_bits(numbers, start, least) has bit i set if numbers[start + i], of 16 bits, is at least that.
large_bits: Callable[[Any, int, int], Any] = intrinsic(_large_bits)
# heavy_bits(words, start, least) has bit i set if words[start + i], of 32 bits, has at least so many ones.
heavy_bits: Callable[[Any, int, int], Any] = intrinsic(_heavy_bits)
# add_block(target, to, source, start) adds BLOCK entries of one int16 array to another, at flat offsets. LLVM unrolls
# a loop this short and does not vectorise it, which is many times slower.
add_block: Callable[[Any, int, Any, int], None] = intrinsic(_add_block)
popcount: Callable[[Any], int] = intrinsic(_popcount)
lowest_bit: Callable[[Any], int] = intrinsic(_lowest_bit)


@step
def below(seed: Array, limit: int) -> int:
    """A random number under `limit`, from a linear congruential generator whose state is `seed[0]`."""
    seed[0] = seed[0] * 6364136223846793005 + 1442695040888963407
    return ((seed[0] >> 33) & 0x7FFFFFFF) * limit >> 31  # type: ignore[no-any-return]


def bitsets(flags: Array) -> Array:
    """Booleans packed along the last axis into 64-bit limbs, lowest bit first."""
    padding = [(0, 0)] * (flags.ndim - 1) + [(0, -flags.shape[-1] % 64)]
    return np.ascontiguousarray(np.packbits(np.pad(flags, padding), axis=-1, bitorder="little")).view(np.uint64)
