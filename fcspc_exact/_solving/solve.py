"""One problem from start to result: analytic bounds, a first code, the search, and a proof if one is asked for."""

import copy
import platform
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from functools import cache
from importlib import metadata
from pathlib import Path

from fcspc_exact._bounds.listing import Listed, best_lower, list_bounds
from fcspc_exact._constructions.start import starting_code
from fcspc_exact._encodings.size import graph_for_model
from fcspc_exact._options import Options
from fcspc_exact._problems.code import Code, Evidence, code_from_record
from fcspc_exact._problems.function_matrices import on_all_messages
from fcspc_exact._problems.matrix import MatrixProblem
from fcspc_exact._problems.redundancy import FunctionProblem, Problem
from fcspc_exact._results.describe import Record, symbol
from fcspc_exact._results.proof_folder import draft_path, write_proof_folder
from fcspc_exact._results.result import FORMAT, Result
from fcspc_exact._search.running.engine import Interval, squeeze
from fcspc_exact._version import VERSION

_SEARCH_SHARE = 0.7  # of the time, when the rest is needed for a proof


@cache
def _versions() -> dict[str, str]:
    libraries = {name: metadata.version(name) for name in ("numba", "numpy", "ortools", "python-sat")}
    return {"fcspc-exact": VERSION, "python": platform.python_version(), **libraries}


def provenance(options: Options) -> Record:
    seconds = round(time.monotonic() - options.started, 3)
    run = {"method": options.method, "seed": options.seed, "time_limit": options.time_limit, "seconds": seconds}
    return {"run": run, "versions": dict(_versions())}


def result_record(problem: Problem, listed: list[Listed], evidence: Evidence, code: Code) -> Record:
    lower = evidence["length"] + 1
    return {
        "format": FORMAT,
        "problem": problem.to_record(),
        "status": "optimal" if lower == code.length else "bounded",
        "lower": lower,
        "upper": code.length,
        "bounds": [asdict(bound) for bound, _ in listed],
        **code.to_record(problem),
        "lower_evidence": evidence,
        "upper_evidence": {"origin": code.origin},
    }


class Search:
    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem, self.options = problem, options
        self.listed = list_bounds(problem)
        lower, evidence = best_lower(self.listed)
        self.interval = Interval(problem, starting_code(problem, lower))
        self.interval.offer_bound(evidence)

    def resume(self, record: Record) -> None:
        self.interval.offer_code(code_from_record(record))
        self.interval.offer_bound({key: held for key, held in record["lower_evidence"].items() if key != "proof"})

    def settle(self, share: float, proofs: Path | None = None) -> None:
        """Search for this share of the time that is left."""
        deadline = self.options.deadline(share)
        self._narrow(self.options.deadline(share * _SEARCH_SHARE) if proofs else deadline)
        if proofs:
            self._certify(deadline, proofs)

    def _narrow(self, deadline: float) -> None:
        interval, options = self.interval, self.options
        if options.method != "auto" and interval.lower < interval.upper:
            graph_for_model(self.problem, interval.lower, clauses=options.method == "sat")
        with options.reporter(symbol(interval.record)) as report:

            def tick() -> None:
                report(interval.lower, interval.upper)

            squeeze(interval, options.method, deadline, options.seed, options.lanes, tick, without=options.without)
            tick()

    def _certify(self, deadline: float, proofs: Path) -> None:
        """Replace a solver's word by evidence that the checker can test, if some is found in time."""
        claimed, options = self.interval.evidence, self.options
        if claimed["rule"] != "subgraph":
            return
        again = copy.copy(self.interval)
        again.evidence = {"length": claimed["length"] - 1}
        with options.reporter(f"proof for {symbol(again.record)}") as report:

            def tick() -> None:
                report(self.interval.lower, self.interval.upper)

            squeeze(
                again,
                "certify",
                deadline,
                options.seed,
                1,
                tick,
                to_certify=claimed | {"draft": str(draft_path(proofs))},
            )
        if again.lower >= self.interval.lower:
            self.interval.evidence = again.evidence

    def record(self) -> Record:
        return result_record(self.problem, self.listed, dict(self.interval.evidence), self.interval.code)


@contextmanager
def keeping_best(finish: Callable[[], object]) -> Iterator[None]:
    """On Ctrl-C, hang the result so far on the exception as `result`."""
    try:
        yield
    except KeyboardInterrupt as interrupt:
        vars(interrupt)["result"] = finish()
        raise


def solve(
    problem: Problem, options: Options, proofs: Path | None = None, resume: Record | None = None, sandwich: bool = False
) -> Result:
    """With `sandwich`, a function's D^(1) and D^(2) are solved too, within the same time limit."""
    matrices = {}
    if sandwich and isinstance(problem, FunctionProblem):
        matrices = {f"D{which}": MatrixProblem(on_all_messages(problem, which), problem.b) for which in (1, 2)}
    sides = {name: Search(matrix, options) for name, matrix in matrices.items()}
    search = Search(problem, options)
    if resume:
        search.resume(resume)

    def finish() -> Result:
        record = {**search.record(), **provenance(options)}
        if sides:
            record["sandwich"] = {
                name: {"lower": side.interval.lower, "upper": side.interval.upper} for name, side in sides.items()
            }
        if proofs:
            write_proof_folder(proofs, record)
        return Result(record, proofs, problem)

    with keeping_best(finish):
        search.settle(0.5 if sides else 1, proofs)
        for side, share in zip(sides.values(), (0.5, 1), strict=False):
            side.settle(share)
    return finish()
