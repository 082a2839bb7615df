"""Evidence that no code has some value: one type for each rule of docs/proofs.md, with that rule's arguments."""

from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, ClassVar

from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.problem import Goal, Json, Problem


@dataclass(frozen=True)
class Evidence:
    rule: ClassVar[str]  # its name in a file
    in_words: ClassVar[str]

    value: int  # the length, size or distance that it refutes
    vertices: tuple[int, ...] | None = None  # rows or messages; None for all
    _: KW_ONLY
    through: Goal | None = None  # a smaller code that would follow, and that the rule is about
    lengthen_at: int | None = None  # for every k: where zeros may be put into its messages

    def arguments(self) -> dict[str, Any]:
        """The rule's own, as a file holds them."""
        return {}

    def to_record(self, problem: Problem) -> Json:
        record: Json = {"rule": self.rule, problem.question.quantity: self.value}
        if self.vertices is not None:
            record["vertices"] = problem.vertex_names(self.vertices)
        record |= self.arguments()
        if self.lengthen_at is not None:
            record["lengthen_at"] = self.lengthen_at
        if self.through:
            record["through"] = self.through._asdict()
        return record

    def counts_for(self, problem: Problem) -> bool:
        """For every k at once, its messages must share a run of zeros to lengthen."""
        if not (isinstance(problem, FunctionProblem) and problem.all_k):
            return True
        if not self.vertices:
            return False
        return problem.lengthening_place(self.vertices) is not None

    @property
    def format(self) -> int:
        """The first file format that can hold it."""
        return 2 if self.through else 1

    def without_proof(self) -> "Evidence":
        """For use away from its proof folder."""
        return self


class Trivial(Evidence):
    rule, in_words = "trivial", "a length cannot be negative"


class Edge(Evidence):
    rule, in_words = "edge", "the requirement on just two words"


class Plotkin(Evidence):
    rule, in_words = "plotkin", "the Plotkin bound"


@dataclass(frozen=True, kw_only=True)
class WeightedPlotkin(Evidence):
    rule, in_words = "weighted-plotkin", "a weighted Plotkin bound"

    weights: list[int]  # how often each vertex is counted
    even: bool = False  # a parity bit is appended first

    def arguments(self) -> dict[str, Any]:
        return {"weights": self.weights, "even": self.even}


@dataclass(frozen=True, kw_only=True)
class OnAClassicalCode(Evidence):
    """A bound on the code that the vertices' words form."""

    codewords: bool = False  # on the code that all whole codewords form instead

    def arguments(self) -> dict[str, Any]:
        return {"codewords": True} if self.codewords else {}


class Singleton(OnAClassicalCode):
    rule, in_words = "singleton", "the Singleton bound"


class SpherePacking(OnAClassicalCode):
    rule, in_words = "sphere-packing", "the sphere-packing bound"


@dataclass(frozen=True, kw_only=True)
class Delsarte(OnAClassicalCode):
    rule, in_words = "delsarte", "the Delsarte LP bound"

    multipliers: list[list[int]]  # pairs of a character and its multiplier

    def arguments(self) -> dict[str, Any]:
        return super().arguments() | {"multipliers": self.multipliers}


@dataclass(frozen=True, kw_only=True)
class ColumnTree(Evidence):
    rule, in_words = "columns", "a count of the kinds of column"

    tree: list[Any]
    even: bool = False

    def arguments(self) -> dict[str, Any]:
        return {"even": self.even, "tree": self.tree}

    @property
    def format(self) -> int:
        return 2


@dataclass(frozen=True, kw_only=True)
class Searched(Evidence):
    """A complete search found nothing. Only such a rule takes more than arithmetic to check."""

    solver: str


@dataclass(frozen=True, kw_only=True)
class Subgraph(Searched):
    """There are no words for the vertices."""

    rule = "subgraph"

    proof: str | None = None  # the stem of its files in a proof folder
    draft: str | None = None  # the path of a proof that is not in its folder yet; never saved

    def arguments(self) -> dict[str, Any]:
        return {"solver": self.solver} | ({"proof": self.proof} if self.proof else {})

    def without_proof(self) -> Evidence:
        return replace(self, proof=None)


class Griesmer(Evidence):
    rule, in_words = "griesmer", "the Griesmer bound"


@dataclass(frozen=True, kw_only=True)
class NoGenerator(Searched):
    rule = "no-generator"

    order: list[int] | None = None  # of the generator's rows, in which the search was quick

    def arguments(self) -> dict[str, Any]:
        return {"solver": self.solver} | ({"order": self.order} if self.order else {})


NOTHING_REFUTED = Trivial(-1)
_COUNTS = Trivial, Edge, Plotkin, WeightedPlotkin, Singleton, SpherePacking, Delsarte, ColumnTree, Griesmer
RULES: dict[str, type[Evidence]] = {kind.rule: kind for kind in (*_COUNTS, Subgraph, NoGenerator)}
