"""The requirement graph at one length as a model.

A symbol is q - 1 variables, which say that it is at least 1, at least 2, and so on: for bits, the bit itself. They come
first, in the order of vertex, position and symbol. All later variables are auxiliary.
"""

from collections.abc import Iterator
from itertools import chain, product

import numpy as np

from fcspc_exact._caches import cache_within
from fcspc_exact._claims.code import Code, WordList
from fcspc_exact._claims.evidence import Evidence, Subgraph
from fcspc_exact._encodings.model import AtLeast, Clause, Constraint, Model
from fcspc_exact._encodings.symbols import at_least_apart, column_clauses
from fcspc_exact._encodings.symmetry import lex_orders
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.problem import GraphProblem, Instance
from fcspc_exact._spaces.space import Shape, WordSpace
from fcspc_exact._spaces.window_space import windows
from fcspc_exact._spaces.words import from_digits, unit


class GraphModel(Model):
    def __init__(self, instance: Instance, graph: Graph) -> None:
        self.instance, self.graph, self.space, self.length = instance, graph, graph.space, instance.length
        self.variables = 0
        self.words = [[self._symbol() for _ in range(self.length)] for _ in range(graph.size)]

    def _symbol(self) -> list[int]:
        return [self.fresh() for _ in range(1, self.space.q)]

    def constraints(self) -> Iterator[Constraint]:
        for column in zip(*self.words, strict=True):
            yield from column_clauses(column, self.space)
        for i, j, shape, need in self.graph.edges():
            yield from self._apart(i, j, shape, need)
        for order in lex_orders(self.graph, self.length):
            cells = (zip(self.words[v][p], self.words[w][r], strict=True) for (v, p), (w, r) in order)
            yield from self.no_greater(chain.from_iterable(cells))

    def _apart(self, i: int, j: int, shape: Shape, need: int) -> Iterator[Constraint]:
        wanted, spans = _spans(shape, need, self.length, self.space)
        if wanted <= 0:
            return
        if wanted > len(spans):
            yield []
            return
        # reaches[level][p] says that the two symbols at p differ by the level's weight or more.
        reaches = [[self.fresh() for _ in range(self.length)] for _ in self.space.weight_steps]
        for p in range(self.length):
            yield from self._difference(self.words[i][p], self.words[j][p], [level[p] for level in reaches])
        alternatives = [[reaches[level][p] for p in window] for level, window in spans]
        if wanted == len(spans):
            yield from alternatives
            return
        adding_one = []
        for literals in alternatives:
            if len(literals) == 1:
                adding_one += literals
            else:
                adding_one.append(self.fresh())
                yield [-adding_one[-1], *literals]
        yield AtLeast(wanted, adding_one)

    def _difference(self, xs: list[int], ys: list[int], reaches: list[int]) -> Iterator[Clause]:
        for level, (weight, _) in enumerate(self.space.weight_steps):
            for clause in at_least_apart(xs, ys, weight, self.space):
                yield [-reaches[level], *clause]
            if level > 0:
                yield [-reaches[level], reaches[level - 1]]
        for x, y in zip(xs, ys, strict=True):  # the converse is not needed, but helps the solver
            yield [reaches[0], -x, y]
            yield [reaches[0], x, -y]

    def code(self, true_variables: set[int], solver: str) -> Code:
        symbols = [[len(true_variables.intersection(symbol)) for symbol in word] for word in self.words]
        return WordList(self.length, tuple(from_digits(np.array(symbols, dtype=int), self.space.q)), solver)

    def refutation(self, solver: str) -> Evidence:
        return Subgraph(self.instance.value, solver=solver)

    def _named_words(self) -> Iterator[tuple[object, list[list[int]]]]:
        return zip(self.instance.problem.vertex_names(self.graph.names), self.words, strict=True)

    def legend(self) -> Iterator[str]:
        owner, q = owner_of_a_word(self.instance.problem), self.space.q
        yield f"Each line 'word NAME: ...' gives the variables of that {owner}'s word, first {unit(q)} first."
        if not self.space.is_binary:
            yield f"A symbol has {q - 1} variables, and is the number of them that are true."
        for name, word in self._named_words():
            yield f"word {name}: " + " ".join(map(str, chain.from_iterable(word)))

    def names(self) -> tuple[str, dict[int, str]]:
        is_binary, names = self.space.is_binary, {}
        for (name, word), p in product(self._named_words(), range(self.length)):
            for s, variable in enumerate(word[p], 1):
                names[variable] = f"p_{name}_{p}" if is_binary else f"p_{name}_{p}_{s}"
        meaning = "p_NAME_I is bit I" if is_binary else "The sum over S of p_NAME_I_S is symbol I"
        return f"{meaning}, from 0, of the word of that {owner_of_a_word(self.instance.problem)}.", names


def owner_of_a_word(problem: GraphProblem) -> str:
    return "message" if problem.k else "row (from 0)"


@cache_within(megabytes=64, entries=1024)
def _spans(shape: Shape, need: int, length: int, space: WordSpace) -> tuple[int, list[tuple[int, list[int]]]]:
    """How many spans an edge wants, and the spans. Each is a level and a window, and adds 1 if a symbol reaches it."""
    all_windows = windows(shape, length, space.b)
    levels = [level for level, (_, rise) in enumerate(space.weight_steps) for _ in range(rise)]
    may_fail = space.diameter(length) - need
    spans = [(level, window) for level, window in product(levels, all_windows) if window]
    return len(levels) * len(all_windows) - may_fail, spans
