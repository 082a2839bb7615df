"""The questions that users ask. The search is imported on first use, so that checking a result never loads it."""

from typing import Any

from numpy.typing import ArrayLike

from fcspc_exact._bounds.bound import Bound
from fcspc_exact._bounds.listing import analytic_bounds
from fcspc_exact._errors import InputError
from fcspc_exact._files import PathLike
from fcspc_exact._options import Options, ShowProgress
from fcspc_exact._problems.functions.every_k import long_problem
from fcspc_exact._problems.functions.function import FunctionLike
from fcspc_exact._problems.functions.redundancy import function_problem
from fcspc_exact._problems.linear import from_two_of, restricted
from fcspc_exact._problems.matrix import matrix_problem
from fcspc_exact._problems.problem import GraphProblem
from fcspc_exact._results.proof_folder import prepare_proof_folder
from fcspc_exact._results.result import AllKResult, Result
from fcspc_exact._spaces.metrics import space_named
from fcspc_exact._spaces.space import WordSpace


def shortest_code(
    distances: ArrayLike,
    *,
    metric: str = "pair",
    alphabet: int | None = None,
    linear: bool = False,
    method: str = "auto",
    time_limit: float | None = 60,
    seed: int = 0,
    workers: int | None = None,
    progress: ShowProgress = None,
    proof: PathLike | None = None,
    checkpoint: PathLike | None = None,
    scheduler: str | None = None,
    label: str | None = None,
) -> Result:
    """N_p(D): the least length of words p_i whose distances are at least D[i][j].

    Args:
        distances: A symmetric matrix of whole numbers with a zero diagonal, or its condensed upper triangle.
            `uniform(M, d)` gives N_p(M, d).
        metric: "pair", "hamming", "3-symbol" and so on; "lee"; or the weight of each difference mod q, as in
            "weights:0,1,3,4,3,1".
        alphabet: The number of symbols, from 2 to 16. By default it is 2, or the number of weights. Words are strings
            of the digits and the letters a to f.
        linear: Ask for a linear code, which the result gives as `generator`. Only a uniform matrix has one, and its
            size is rounded up to a power of the alphabet's.
        method: "auto" for every technique, or "sat" or "cpsat" for the whole problem in one solver.
        time_limit: Seconds for the whole call, or None. When they run out the result is an interval.
        seed: Varies the search. It can change which code is found, but not a proved value.
        workers: Processes that search side by side; two by default.
        progress: Whether to show the interval on standard error (None: on a terminal), or a function of its two ends.
        proof: A folder for the result and the evidence for its lower bound.
        checkpoint: A file that keeps the interval, the code and the finished cases. The same call carries on from it.
        scheduler: The address of a Dask scheduler, whose workers then share a long refutation.
        label: A name for the matrix or the function, which tables, plots and theorems show.
    """
    from fcspc_exact._solving.solve import solve

    options = Options(method, time_limit, seed, workers, progress, checkpoint, scheduler, label=label)
    problem = restricted(matrix_problem(distances, space_named(metric, alphabet)), linear)
    return solve(problem, options, prepare_proof_folder(proof))


def largest_code(
    length: int,
    distance: int,
    *,
    metric: str = "pair",
    alphabet: int | None = None,
    linear: bool = False,
    method: str = "auto",
    time_limit: float | None = 60,
    seed: int = 0,
    workers: int | None = None,
    progress: ShowProgress = None,
    proof: PathLike | None = None,
    checkpoint: PathLike | None = None,
    scheduler: str | None = None,
) -> Result:
    """A_p(n, d): the most words of this length that are all this far apart. The code has `lower` words.

    The options are those of `shortest_code`, but for the label.
    """
    from fcspc_exact._solving.solve import solve

    options = Options(method, time_limit, seed, workers, progress, checkpoint, scheduler)
    problem = from_two_of(space_named(metric, alphabet), None, distance, length, linear)
    return solve(problem, options, prepare_proof_folder(proof))


def best_distance(
    length: int,
    size: int,
    *,
    metric: str = "pair",
    alphabet: int | None = None,
    linear: bool = False,
    method: str = "auto",
    time_limit: float | None = 60,
    seed: int = 0,
    workers: int | None = None,
    progress: ShowProgress = None,
    proof: PathLike | None = None,
    checkpoint: PathLike | None = None,
    scheduler: str | None = None,
) -> Result:
    """The greatest least distance of this many words of this length. The code has the distance `lower`.

    The options are those of `shortest_code`, but for the label.
    """
    from fcspc_exact._solving.solve import solve

    options = Options(method, time_limit, seed, workers, progress, checkpoint, scheduler)
    problem = from_two_of(space_named(metric, alphabet), size, None, length, linear)
    return solve(problem, options, prepare_proof_folder(proof))


def optimal_redundancy(
    function: FunctionLike,
    k: int,
    t: int | None = None,
    *,
    distance: int | None = None,
    data_distance: int | None = None,
    metric: str = "pair",
    alphabet: int | None = None,
    linear: bool = False,
    method: str = "auto",
    time_limit: float | None = 60,
    seed: int = 0,
    workers: int | None = None,
    progress: ShowProgress = None,
    proof: PathLike | None = None,
    checkpoint: PathLike | None = None,
    scheduler: str | None = None,
    label: str | None = None,
) -> Result:
    """r_p^f(k, t): the least redundancy that protects f(u), for messages of k symbols, against t errors.

    `function` is a name such as "pair-weight", a callable on a tuple of symbols, a `weight_function`, or the values
    of all messages in their order as numbers. A value may be `DONT_CARE`. `distance` may be given in place of t, which
    asks for 2t + 1. `data_distance` is asked between any two codewords. The other options are those of `shortest_code`.
    """
    from fcspc_exact._solving.solve import solve

    options = Options(method, time_limit, seed, workers, progress, checkpoint, scheduler, label=label)
    problem = function_problem(function, k, t, space_named(metric, alphabet), distance, data_distance)
    return solve(restricted(problem, linear), options, prepare_proof_folder(proof))


def redundancy_for_all_k(
    function: FunctionLike,
    t: int | None = None,
    *,
    distance: int | None = None,
    data_distance: int | None = None,
    metric: str = "pair",
    alphabet: int | None = None,
    linear: bool = False,
    time_limit: float | None = 60,
    seed: int = 0,
    workers: int | None = None,
    progress: ShowProgress = None,
    proof: PathLike | None = None,
    checkpoint: PathLike | None = None,
    scheduler: str | None = None,
    label: str | None = None,
) -> AllKResult:
    """r_p^f(k, t) for every k >= 2, as ranges of k. The options are those of `shortest_code`.

    `function` is a named weight with any ending, "parity" or "or"; or a `weight_function` that separates the weights
    as one of these does, and then the result names that one. Protected data and linear encoders are refused.
    """
    from fcspc_exact._solving.all_k import solve_all_k

    options = Options("auto", time_limit, seed, workers, progress, checkpoint, scheduler, label=label)
    problem = long_problem(function, t, space_named(metric, alphabet), distance, data_distance)
    restricted(problem, linear)  # which refuses a linear one
    return solve_all_k(problem, options, prepare_proof_folder(proof))


def _either(
    problem: Any, k: int | None, t: int | None, space: WordSpace, distance: int | None, data_distance: int | None
) -> GraphProblem:
    if k is not None and (t is not None or distance is not None):
        return function_problem(problem, k, t, space, distance, data_distance)
    if (k, t, distance, data_distance) != (None,) * 4 or isinstance(problem, str) or callable(problem):
        raise InputError("a function needs both k and t, or k and a distance")
    return matrix_problem(problem, space)


def bounds(
    problem: ArrayLike | FunctionLike,
    k: int | None = None,
    t: int | None = None,
    *,
    distance: int | None = None,
    data_distance: int | None = None,
    metric: str = "pair",
    alphabet: int | None = None,
    linear: bool = False,
) -> list[Bound]:
    """The analytic bounds for a matrix, or for a function with its k and t. Nothing is searched."""
    posed = _either(problem, k, t, space_named(metric, alphabet), distance, data_distance)
    return list(analytic_bounds(restricted(posed, linear)))


def export_model(
    problem: ArrayLike | FunctionLike,
    k: int | None = None,
    t: int | None = None,
    *,
    length: int,
    format: str = "dimacs",
    distance: int | None = None,
    data_distance: int | None = None,
    metric: str = "pair",
    alphabet: int | None = None,
    linear: bool = False,
) -> str:
    """The question "is there a code of this length?" as the text of a "dimacs", "cpsat" or "lp" file."""
    from fcspc_exact._encodings.export import model_text

    posed = _either(problem, k, t, space_named(metric, alphabet), distance, data_distance)
    return model_text(restricted(posed, linear), length, format)
