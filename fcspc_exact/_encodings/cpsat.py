"""The requirement graph at one length as a CP-SAT model."""

from collections.abc import Iterator, Sequence
from operator import invert
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from fcspc_exact._encodings.symbols import at_least_apart, column_clauses
from fcspc_exact._encodings.symmetry import lex_orders
from fcspc_exact._problems.graph import Graph
from fcspc_exact._spaces.window_space import windows
from fcspc_exact._spaces.words import from_digits


class CpModel:
    """`p_<vertex>_<position>` is a bit of that vertex's word; over more symbols, `p_<vertex>_<position>_<s>` says that
    the symbol is at least s. The other variables have no names."""

    def __init__(self, graph: Graph, length: int, names: Sequence[object]) -> None:
        self.graph, self.length, self.q = graph, length, graph.space.q
        self.model = cp_model.CpModel()
        endings = [""] if graph.space.is_binary else [f"_{s}" for s in range(1, self.q)]
        self.cells: list[list[list[Any]]] = [
            [[self.model.new_bool_var(f"p_{name}_{p}{ending}") for ending in endings] for p in range(length)]
            for name in names
        ]

    def words(self, solver: cp_model.CpSolver) -> list[int]:
        return from_digits(
            np.array([[sum(map(solver.value, cell)) for cell in word] for word in self.cells], int), self.q
        )

    def build(self) -> Iterator[None]:
        """Add the constraints, pausing after each edge so that the caller can keep to a time limit."""
        model, cells, length = self.model, self.cells, self.length
        space = self.graph.space
        for column in zip(*cells, strict=True):
            for clause in column_clauses(column, invert, space):
                model.add_bool_or(clause)
        for i, j, shape, need in self.graph.edges():
            spans, flags, rises = windows(shape, length, space.b), [], []
            for weight, rise in space.weight_steps:
                flags += self._windows_apart(i, j, spans, weight)
                rises += [rise] * len(spans)
            model.add(cp_model.LinearExpr.weighted_sum(flags, rises) >= sum(rises) - (space.diameter(length) - need))
            yield
        for order in lex_orders(self.graph, length):
            tied: list[cp_model.LiteralT] = []
            for (v, p), (w, q) in order:
                for x, y in zip(cells[v][p], cells[w][q], strict=True):
                    still = model.new_bool_var("")
                    for clause in ([~x, y], [~x, still], [y, still]):
                        model.add_bool_or(*tied, *clause)
                    tied = [~still]
            yield

    def _windows_apart(self, i: int, j: int, spans: list[list[int]], weight: int) -> list[cp_model.IntVar]:
        """For each window, a variable that says that the two words differ there by this weight or more."""
        model = self.model
        differs = [model.new_bool_var("") for _ in range(self.length)]
        for differ, xs, ys in zip(differs, self.cells[i], self.cells[j], strict=True):
            for clause in at_least_apart(xs, ys, weight, invert, self.graph.space):
                model.add_bool_or(~differ, *clause)
        flags = [differs[span[0]] if len(span) == 1 else model.new_bool_var("") for span in spans]
        for flag, span in zip(flags, spans, strict=True):
            if len(span) != 1:
                model.add_bool_or(~flag, *(differs[p] for p in span))
        return flags
