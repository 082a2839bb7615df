"""Whether one classical code would give a smaller one, so that evidence may be about that."""

from typing import NamedTuple

from fcspc_exact._checker.definition import Definition, divided_up


class Parameters(NamedTuple):
    length: int
    size: int
    distance: int


def would_give(problem: Definition, code: Parameters, smaller: Parameters) -> bool:
    """By dropping words and padding with zeros. In the Hamming metric also by a parity bit; by dropping a column, which
    costs 1 of the distance; and by keeping the words with a column's commonest symbol.

    Over a field each step can be taken so that a linear code stays linear.
    """
    n, size, least = code
    padding_will_do = n <= smaller.length and least >= smaller.distance
    if problem.columns_may_move and not padding_will_do:
        if problem.has_parity_bit and least % 2 == 1:
            n, least = n + 1, least + 1
        dropped = max(least - smaller.distance, 0)
        shortened = max(n - dropped - smaller.length, 0)
        n, size = smaller.length, divided_up(size, problem.q**shortened)
    return n <= smaller.length and size >= smaller.size and least >= smaller.distance


def would_give_linear(problem: Definition, code: Parameters, smaller: Parameters) -> bool:
    """Of linear codes over a field. In the Hamming metric some residual codes may be taken first."""
    while not would_give(problem, code, smaller):
        if not problem.columns_may_move or code.size == 1 or code.distance < 1:
            return False
        code = Parameters(code.length - code.distance, code.size // problem.q, divided_up(code.distance, problem.q))
    return True
