"""A linear instance as a model of the entries of a generator.

A symbol is one literal for each of its values. A codeword's symbol is that of the message without its last nonzero
symbol, plus a multiple of one entry; for bits those are the four clauses of an XOR. A value is only ever read where it
harms, so a sum need only be forced to have its true value.

Symmetry: the generator is in reduced echelon form. If columns may move, the supports of the check columns rise, and so
do those of the rows if all messages need one distance; every matrix of 0 and 1 can be ordered so.
"""

from collections.abc import Generator, Iterator
from itertools import combinations, pairwise, product

import numpy as np

from fcspc_exact._claims.code import Code
from fcspc_exact._claims.evidence import Evidence, NoGenerator
from fcspc_exact._claims.generator import code_of_generator
from fcspc_exact._encodings.model import AtLeast, Clause, Constraint, Model
from fcspc_exact._problems.linear_instance import LinearInstance, linear_instance
from fcspc_exact._problems.problem import Problem
from fcspc_exact._spaces.words import Array, to_digits

Symbol = list[int]  # for each value, the literal that says that it has that value
TRUE = 1  # a variable that is fixed


def light_messages(instance: LinearInstance) -> Array:
    """Those that ask something. Over a field, if all need one distance, a message asks what its scalings ask."""
    space, k = instance.space, instance.dimension
    asks = instance.all_needs() > (space.weights(k) if instance.is_systematic else 0)
    if instance.needs is None and space.ring.is_field:
        for place_value, first_symbol in product(space.q ** np.arange(k), np.flatnonzero(~space.is_leader)):
            asks[first_symbol * place_value : (first_symbol + 1) * place_value] = False
    return np.flatnonzero(asks)


def what_is_fixed(instance: LinearInstance) -> str:
    return f"The generator {'starts with the identity matrix' if instance.is_systematic else 'is in echelon form'}."


class GeneratorModel(Model):
    def __init__(self, problem: Problem, value: int) -> None:
        self.problem, self.value, instance = problem, value, linear_instance(problem.instance(value))
        self.instance, self.ring, self.q = instance, instance.space.ring, instance.space.q
        self.variables = TRUE
        self.fixed_columns = instance.dimension if instance.is_systematic else 0
        self.entries = [[self._entry(row, p) for p in range(instance.length)] for row in range(instance.dimension)]
        self._codewords: dict[tuple[int, ...], list[Symbol]] = {(): [self._constant(0)] * instance.length}

    def code(self, true_variables: set[int], solver: str) -> Code:
        def value(symbol: Symbol) -> int:
            return next((s for s in range(1, self.q) if symbol[s] in true_variables), 0)

        rows = np.array([[value(symbol) for symbol in row] for row in self.entries])
        return code_of_generator(self.problem, rows, solver)

    def refutation(self, solver: str) -> Evidence:
        return NoGenerator(self.value, solver=solver)

    def legend(self) -> Iterator[str]:
        yield f"{what_is_fixed(self.instance)} Rows and positions count from 0."
        yield "Each line 'entry ROW POSITION: ...' gives the variables that say that this entry is 1, 2, and so on."
        for i, p, symbol in self.unknown_entries():
            yield f"entry {i} {p}: {' '.join(map(str, symbol[1:]))}"

    def names(self) -> tuple[str, dict[int, str]]:
        meaning = "g_I_P_S says that its entry in row I and position P, both from 0, is the symbol S."
        names = {symbol[s]: f"g_{i}_{p}_{s}" for i, p, symbol in self.unknown_entries() for s in range(1, self.q)}
        return f"{what_is_fixed(self.instance)} {meaning}", names

    def unknown_entries(self) -> Iterator[tuple[int, int, Symbol]]:
        """With the row and the position of each."""
        for i, p in product(range(self.instance.dimension), range(self.fixed_columns, self.instance.length)):
            yield i, p, self.entries[i][p]

    def constraints(self) -> Iterator[Constraint]:
        instance = self.instance
        yield [TRUE]
        if instance.checks < 0:
            yield []
            return
        if self.q > 2:
            for _, _, symbol in self.unknown_entries():
                yield list(symbol)
                yield from ([-one, -other] for one, other in combinations(symbol, 2))
        yield from self._in_order() if instance.is_systematic else self._in_echelon_form()
        messages, needs = light_messages(instance), instance.all_needs()
        for message, digits in zip(messages, to_digits(messages, instance.dimension, self.q).tolist(), strict=True):
            yield from self._define(tuple(digits))
            yield from self._heavy(self._codewords[tuple(digits)], int(needs[message]))

    def _constant(self, value: int) -> Symbol:
        return [TRUE if s == value else -TRUE for s in range(self.q)]

    def _unknown(self) -> Symbol:
        if self.q > 2:
            return [self.fresh() for _ in range(self.q)]
        bit = self.fresh()
        return [-bit, bit]

    def _entry(self, row: int, position: int) -> Symbol:
        return self._constant(1 if row == position else 0) if position < self.fixed_columns else self._unknown()

    def _define(self, message: tuple[int, ...]) -> Iterator[Clause]:
        """The codeword of a message that is given up to some row, and is zero after it."""
        if message in self._codewords:
            return
        *earlier, last = message
        yield from self._define(tuple(earlier))
        codeword = list(self._codewords[tuple(earlier)])
        for position, entry in enumerate(self.entries[len(earlier)] if last else ()):
            if position < self.fixed_columns:
                codeword[position] = self._constant(last) if position == len(earlier) else codeword[position]
            elif last == 1 and not any(earlier):
                codeword[position] = entry
            else:
                before, codeword[position] = codeword[position], self._unknown()
                for s, t in product(range(self.q), repeat=2):
                    yield [-before[s], -entry[t], codeword[position][self.ring.add[s, self.ring.times[last, t]]]]
        self._codewords[message] = codeword

    def _heavy(self, codeword: list[Symbol], need: int) -> Iterator[Constraint]:
        n, space, adding_one = len(codeword), self.instance.space, list[int]()
        for weight, rise in space.weight_steps:
            reaches = []
            for symbol in codeword:
                reaches.append((yield from self._weighs_at_least(symbol, weight)))
            for start in range(n):
                literals = {reaches[(start + i) % n] for i in range(space.b)} - {-TRUE}
                if TRUE in literals:
                    need -= rise
                elif len(literals) == 1:
                    adding_one += [*literals] * rise
                elif literals:
                    adding_one += [self.fresh()] * rise
                    yield [-adding_one[-1], *sorted(literals)]
        if need > len(adding_one):
            yield []
        elif need > 0:
            yield AtLeast(need, adding_one)

    def _weighs_at_least(self, symbol: Symbol, weight: int) -> Generator[Clause, None, int]:
        """Returns a literal that can be true only if the symbol has no lighter value."""
        weights = self.instance.space.symbol_weights
        lighter = [literal for value, literal in enumerate(symbol) if weights[value] < weight and literal != -TRUE]
        if len(lighter) <= 1:
            return -lighter[0] if lighter else TRUE
        reaches = self.fresh()
        yield from ([-reaches, -literal] for literal in lighter)
        return reaches

    def _in_order(self) -> Iterator[Clause]:
        if not self.instance.space.columns_may_move:
            return
        supports = [[-symbol[0] for symbol in row[self.fixed_columns :]] for row in self.entries]
        for one, other in pairwise(zip(*supports, strict=True)):
            yield from self.no_greater(zip(one, other, strict=True))
        if self.instance.needs is None:
            for row, next_row in pairwise(supports):
                yield from self.no_greater(zip(row, next_row, strict=True))

    def _in_echelon_form(self) -> Iterator[Clause]:
        """has_started[row][p] says that the row is not zero before the position p."""
        has_started = [[-TRUE, *(self.fresh() for _ in row)] for row in self.entries]
        for i, (row, started) in enumerate(zip(self.entries, has_started, strict=True)):
            for p, symbol in enumerate(row):
                yield from ([-started[p], started[p + 1]], [symbol[0], started[p + 1]])
                unless_it_is_the_pivot = [started[p], -started[p + 1]]
                yield [*unless_it_is_the_pivot, symbol[1]]
                yield from ([*unless_it_is_the_pivot, above[p][0]] for above in self.entries[:i])
                if i > 0:
                    yield [-started[p + 1], has_started[i - 1][p]]
