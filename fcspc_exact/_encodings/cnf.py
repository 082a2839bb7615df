"""Any model as CNF: each count becomes Sinz's sequential counter."""

from collections.abc import Iterator

from pysat.card import CardEnc, EncType

from fcspc_exact._caches import cache_within
from fcspc_exact._encodings.model import AtLeast, Clause, Model


def clauses_of(model: Model) -> Iterator[Clause]:
    for constraint in model.constraints():
        if isinstance(constraint, AtLeast):
            yield from _counted(constraint, model)
        else:
            yield constraint


def _counted(count: AtLeast, model: Model) -> list[Clause]:
    auxiliary, counter = _counter(count.number, len(count.literals))
    first, model.variables = model.variables + 1, model.variables + auxiliary
    ours = [*count.literals, *range(first, first + auxiliary)]
    renamed = [0, *ours, *(-literal for literal in reversed(ours))]  # so that renamed[-v] is -renamed[v]
    return [[renamed[literal] for literal in clause] for clause in counter]


@cache_within(megabytes=128, entries=1024)
def _counter(number: int, size: int) -> tuple[int, list[Clause]]:
    """On the variables 1 to `size`: how many more it takes, and its clauses."""
    counter = CardEnc.atleast(range(1, size + 1), number, top_id=size, encoding=EncType.seqcounter)
    return max(counter.nv - size, 0), counter.clauses


def dimacs_lines(model: Model, title: str) -> Iterator[str]:
    clauses = [" ".join(map(str, [*clause, 0])) for clause in clauses_of(model)]
    yield from (f"c {line}" for line in (title, *model.legend()))
    yield f"p cnf {model.variables} {len(clauses)}"
    yield from clauses
