"""Checks a DRAT proof against the formula rebuilt from the problem."""

import importlib
from contextlib import suppress
from pathlib import Path

from fcspc_exact._checker.definition import Fault, require
from fcspc_exact._checker.formula import Formula
from fcspc_exact._errors import import_extra


def check_refutation(formula: Formula, folder: Path, stem: str) -> None:
    dratify = import_extra("dratify", "proof")
    with suppress(ImportError):
        importlib.import_module("cdclkit.native")  # registers dratify's faster engine
    rebuilt = formula.dimacs()
    # The stored formula proves nothing here, but it is what other proof checkers will be given.
    stored, proof = (_tokens(folder / f"{stem}.{ending}") for ending in ("cnf", "drat"))
    require(stored == rebuilt.split(), f"{stem}.cnf is not the formula of this problem and these vertices")
    require(proof[-2:] in (["0"], ["0", "0"]), f"{stem}.drat is cut short: it does not end with the empty clause")
    try:
        outcome = dratify.check_proof(dratify.parse_dimacs(rebuilt), " ".join(proof))
    except ValueError as error:
        raise Fault(f"{stem}.drat is not a DRAT proof: {error}") from None
    require(outcome.ok, f"{stem}.drat does not refute the formula: {outcome.reason}")


def _tokens(path: Path) -> list[str]:
    require(path.is_file(), f"{path.name} is missing")
    lines = path.read_text(encoding="utf-8-sig", errors="replace").splitlines()
    return [token for line in lines if not line.startswith("c") for token in line.split()]
