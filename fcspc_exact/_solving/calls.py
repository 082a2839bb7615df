"""The questions that users ask. The search is imported on first use, so that checking a result never loads it."""

from numpy.typing import ArrayLike

from fcspc_exact._bounds.bound import Bound
from fcspc_exact._bounds.listing import list_bounds
from fcspc_exact._errors import InputError
from fcspc_exact._files import PathLike
from fcspc_exact._options import Options, Progress
from fcspc_exact._problems.functions import FunctionLike
from fcspc_exact._problems.matrix import matrix_problem
from fcspc_exact._problems.metric import metric_named
from fcspc_exact._problems.problem import Problem
from fcspc_exact._problems.redundancy import function_problem
from fcspc_exact._results.proof_folder import prepare_proof_folder
from fcspc_exact._results.result import AllKResult, Result


def shortest_code(
    distances: ArrayLike,
    *,
    metric: str = "pair",
    method: str = "auto",
    time_limit: float | None = 60,
    seed: int = 0,
    workers: int | None = None,
    progress: Progress = None,
    proof: PathLike | None = None,
) -> Result:
    """N_p(D): the least length of words p_i whose distances are at least D[i][j].

    Args:
        distances: A symmetric matrix of whole numbers with a zero diagonal; `uniform(M, d)` gives N_p(M, d).
        metric: "pair", "hamming", "3-symbol" and so on.
        method: "auto" for every technique, or "sat" or "cpsat" for the whole problem in one solver.
        time_limit: Seconds for the whole call, or None. When they run out the result is an interval.
        seed: Varies the search. It can change which code is found, but not a proved value.
        workers: Processes that search side by side; two by default.
        progress: Whether to show the interval on standard error (None: on a terminal), or a function of its two ends.
        proof: A folder for the result and the evidence for its lower bound.
    """
    from fcspc_exact._solving.solve import solve

    options = Options(method, time_limit, seed, workers, progress)
    return solve(matrix_problem(distances, metric_named(metric)), options, prepare_proof_folder(proof))


def optimal_redundancy(
    function: FunctionLike,
    k: int,
    t: int,
    *,
    metric: str = "pair",
    method: str = "auto",
    time_limit: float | None = 60,
    seed: int = 0,
    workers: int | None = None,
    progress: Progress = None,
    proof: PathLike | None = None,
) -> Result:
    """r_p^f(k, t): the least redundancy that protects f(u), for messages of k bits, against t errors.

    `function` is a name such as "pair-weight", a callable on a tuple of bits, a `weight_function`, or the 2^k values
    in the order 00..0 to 11..1. The options are those of `shortest_code`.
    """
    from fcspc_exact._solving.solve import solve

    options = Options(method, time_limit, seed, workers, progress)
    return solve(function_problem(function, k, t, metric_named(metric)), options, prepare_proof_folder(proof))


def redundancy_for_all_k(
    function: str,
    t: int,
    *,
    metric: str = "pair",
    time_limit: float | None = 60,
    seed: int = 0,
    workers: int | None = None,
    progress: Progress = None,
    proof: PathLike | None = None,
) -> AllKResult:
    """r_p^f(k, t) for every k >= 2, as ranges of k. The options are those of `shortest_code`.

    `function` is "pair-weight", "hamming-weight", a distribution of either, or "parity".
    """
    from fcspc_exact._solving.all_k import long_problem, solve_all_k

    options = Options("auto", time_limit, seed, workers, progress)
    return solve_all_k(long_problem(function, t, metric_named(metric)), options, prepare_proof_folder(proof))


def _either(problem: ArrayLike | FunctionLike, k: int | None, t: int | None, metric: str) -> Problem:
    if k is not None and t is not None:
        return function_problem(problem, k, t, metric_named(metric))  # type: ignore[arg-type]
    if k is not None or t is not None or isinstance(problem, str) or callable(problem):
        raise InputError("a function needs both k and t")
    return matrix_problem(problem, metric_named(metric))  # type: ignore[arg-type]


def bounds(
    problem: ArrayLike | FunctionLike, k: int | None = None, t: int | None = None, *, metric: str = "pair"
) -> list[Bound]:
    """The analytic bounds for a matrix, or for a function with its k and t. Nothing is searched."""
    return [bound for bound, _ in list_bounds(_either(problem, k, t, metric))]


def export_model(
    problem: ArrayLike | FunctionLike,
    k: int | None = None,
    t: int | None = None,
    *,
    length: int,
    format: str = "dimacs",
    metric: str = "pair",
) -> str:
    """The question "is there a code of this length?" as the text of a "dimacs", "cpsat" or "lp" file."""
    from fcspc_exact._encodings.export import model_text

    return model_text(_either(problem, k, t, metric), length, format)
