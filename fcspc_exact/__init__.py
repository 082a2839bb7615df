"""Exact N_p(D) and optimal redundancy for function-correcting symbol-pair codes."""

from fcspc_exact import paper
from fcspc_exact._bounds.bound import Bound
from fcspc_exact._checker.report import Report
from fcspc_exact._constructions.channel import Encoder
from fcspc_exact._errors import DecodingError, InputError
from fcspc_exact._input.matrices.file import read_matrix
from fcspc_exact._input.tables.file import read_table
from fcspc_exact._problems.functions.function import DONT_CARE, weight_function
from fcspc_exact._problems.matrix import uniform
from fcspc_exact._reports.plots import plot
from fcspc_exact._reports.records import records
from fcspc_exact._reports.tables import table
from fcspc_exact._results.load import load
from fcspc_exact._results.merge import load_sweep
from fcspc_exact._results.own_codes import verify_code, verify_encoder
from fcspc_exact._results.record import KRange
from fcspc_exact._results.result import AllKResult, Result
from fcspc_exact._results.rule import Rule
from fcspc_exact._results.verify import verify
from fcspc_exact._solving.calls import (
    best_distance,
    bounds,
    export_model,
    largest_code,
    optimal_redundancy,
    redundancy_for_all_k,
    shortest_code,
)
from fcspc_exact._sweeps.call import sweep
from fcspc_exact._theorems.explain import explain
from fcspc_exact._version import VERSION as __version__

__all__ = [
    "DONT_CARE",
    "AllKResult",
    "Bound",
    "DecodingError",
    "Encoder",
    "InputError",
    "KRange",
    "Report",
    "Result",
    "Rule",
    "__version__",
    "best_distance",
    "bounds",
    "explain",
    "export_model",
    "largest_code",
    "load",
    "load_sweep",
    "optimal_redundancy",
    "paper",
    "plot",
    "read_matrix",
    "read_table",
    "records",
    "redundancy_for_all_k",
    "shortest_code",
    "sweep",
    "table",
    "uniform",
    "verify",
    "verify_code",
    "verify_encoder",
    "weight_function",
]
