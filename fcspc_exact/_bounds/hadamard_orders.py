"""Orders for which a Hadamard matrix is known."""

from functools import cache
from math import isqrt


def is_prime(n: int) -> bool:
    return n > 1 and all(n % factor for factor in range(2, isqrt(n) + 1))


@cache
def constructible(order: int) -> bool:
    """Whether doubling and Paley's two constructions over a prime field reach this order."""
    if order in (1, 2):
        return True
    if order < 1 or order % 4:
        return False
    return is_prime(order - 1) or (order % 8 == 4 and is_prime(order // 2 - 1)) or constructible(order // 2)


def known(order: int) -> bool:
    # SageMath constructs every multiple of 4 up to 664 (sagemath/sage issue 34848).
    return constructible(order) or (order % 4 == 0 and 0 < order < 668)
