"""The requirement graph at one length as a CP-SAT model."""

from collections.abc import Iterator, Sequence

from ortools.sat.python import cp_model

from fcspc_exact._encodings.symmetry import lex_orders
from fcspc_exact._problems.graph import Graph, windows


class CpModel:
    """The variable `p_<vertex>_<position>` is a bit of that vertex's word. The others have no names."""

    def __init__(self, graph: Graph, length: int, names: Sequence[object]) -> None:
        self.graph, self.length = graph, length
        self.model = cp_model.CpModel()
        self.bits = [[self.model.new_bool_var(f"p_{name}_{p}") for p in range(length)] for name in names]

    def words(self, solver: cp_model.CpSolver) -> list[int]:
        return [sum(solver.value(bit) << p for p, bit in enumerate(reversed(word))) for word in self.bits]

    def build(self) -> Iterator[None]:
        """Add the constraints, pausing after each edge so that the caller can keep to a time limit."""
        model, bits, length = self.model, self.bits, self.length
        model.add_bool_and([~bit for bit in bits[0]])
        for i, j, shape, need in self.graph.edges():
            differs = [model.new_bool_var("") for _ in range(length)]
            for differ, x, y in zip(differs, bits[i], bits[j], strict=True):
                model.add_bool_or(~differ, x, y)
                model.add_bool_or(~differ, ~x, ~y)
            spans = windows(shape, length, self.graph.demands.metric.b)
            nonzero = [differs[span[0]] if len(span) == 1 else model.new_bool_var("") for span in spans]
            for flag, span in zip(nonzero, spans, strict=True):
                if len(span) != 1:
                    model.add_bool_or(~flag, *(differs[p] for p in span))
            model.add(cp_model.LinearExpr.sum(nonzero) >= len(spans) - (length - need))
            yield
        for order in lex_orders(self.graph, length):
            tied: list[cp_model.LiteralT] = []
            for (v, p), (w, q) in order:
                still = model.new_bool_var("")
                for clause in ([~bits[v][p], bits[w][q]], [~bits[v][p], still], [bits[w][q], still]):
                    model.add_bool_or(*tied, *clause)
                tied = [~still]
            yield
