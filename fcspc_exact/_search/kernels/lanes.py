"""Sets of 512 words that a kernel holds in vector registers. They have the operators &, | and ^."""

import operator
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from fcspc_exact._spaces.words import Array

LIMBS = 8  # of 64 bits
LANES = 64 * LIMBS
_VECTOR = ir.VectorType(ir.IntType(64), LIMBS)


class _LanesType(numba.types.Type):  # type: ignore[misc]
    pass


_TYPE = _LanesType("lanes")
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    limbs = context.make_array(signature.args[0])(context, builder, args[0]).data
    return builder.bitcast(builder.gep(limbs, [args[1]]), _VECTOR.as_pointer())


def _load(context: Any, limbs: Any, start: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, signature, args), align=8)

    return _TYPE(limbs, numba.int64), generate


def _store(context: Any, limbs: Any, start: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], _address(context, builder, signature, args), align=8)

    return numba.void(limbs, numba.int64, _TYPE), generate


def _empty_set(context: Any) -> Any:
    return _TYPE(), lambda context, builder, signature, args: _VECTOR(None)


def _is_empty(context: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        flags = builder.bitcast(builder.icmp_unsigned("!=", args[0], _VECTOR(None)), ir.IntType(LIMBS))
        return builder.icmp_unsigned("==", flags, ir.IntType(LIMBS)(0))

    return numba.boolean(_TYPE), generate


def _complement(context: Any, lanes: Any) -> Any:
    return _TYPE(_TYPE), lambda context, builder, signature, args: builder.not_(args[0])


def _define(operation: Any, instruction: str) -> None:
    """Tell Numba that the operation takes two such sets to a third, and which instruction of LLVM does it."""

    def result_type(one: Any, other: Any) -> Any:
        return _TYPE if one == other == _TYPE else None

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return getattr(builder, instruction)(*args)

    type_callable(operation)(lambda context: result_type)
    lower_builtin(operation, _LanesType, _LanesType)(generate)


_define(operator.and_, "and_")
_define(operator.or_, "or_")
_define(operator.xor, "xor")
complement: Callable[[Any], Any] = intrinsic(_complement)
# load(limbs, start) and store(limbs, start, lanes) take a flat index, whatever the array's shape.
load: Callable[[Array, Any], Any] = intrinsic(_load)
store: Callable[[Array, Any, Any], None] = intrinsic(_store)
empty_set: Callable[[], Any] = intrinsic(_empty_set)
is_empty: Callable[[Any], bool] = intrinsic(_is_empty)


def aligned_zeros(*shape: int) -> Array:
    """Limbs in which no block straddles two cache lines."""
    size = int(np.prod(shape))
    room = np.zeros(size + LIMBS, dtype=np.uint64)
    skipped = -room.ctypes.data // room.itemsize % LIMBS
    return room[skipped : skipped + size].reshape(shape)
