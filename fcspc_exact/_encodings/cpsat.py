"""Any model in CP-SAT: each count becomes a linear constraint. The variable v is the one with the index v - 1."""

from collections import Counter
from collections.abc import Iterator

from ortools.sat.python import cp_model

from fcspc_exact._encodings.model import AtLeast, Model

_CONSTRAINTS_A_STEP = 1000


def build(model: Model, target: cp_model.CpModel) -> Iterator[None]:
    """It pauses now and then, so that the caller can keep to a time limit."""
    constraints = target.proto.constraints
    for number, constraint in enumerate(model.constraints(), 1):
        if isinstance(constraint, AtLeast):
            _add_count(constraint, target)
        else:  # CP-SAT writes the negation of the index i as -i - 1
            constraints.add().bool_or.literals.extend([v - 1 if v > 0 else v for v in constraint])
        if number % _CONSTRAINTS_A_STEP == 0:
            yield
    _, names = model.names()
    for variable in range(1, model.variables + 1):
        target.new_bool_var(names.get(variable, ""))


def _add_count(count: AtLeast, target: cp_model.CpModel) -> None:
    """A negated variable counts as 1 less the variable."""
    coefficients = Counter[int]()
    for literal in count.literals:
        coefficients[abs(literal) - 1] += 1 if literal > 0 else -1
    negated = sum(literal < 0 for literal in count.literals)
    linear = target.proto.constraints.add().linear
    linear.vars.extend(list(coefficients))
    linear.coeffs.extend(list(coefficients.values()))
    linear.domain.extend([count.number - negated, cp_model.INT_MAX])


def proto_lines(model: Model, title: str) -> Iterator[str]:
    target = cp_model.CpModel()
    for _ in build(model, target):
        pass
    meaning, _ = model.names()
    yield f"# {title}"
    yield f"# A CpModelProto in text form. {meaning}"
    yield str(target.proto)
