"""A proof folder: result.json, and a formula with its DRAT proof for each refuted subgraph."""

from pathlib import Path

from fcspc_exact._checker.definition import Definition
from fcspc_exact._checker.formula import Formula
from fcspc_exact._files import PathLike, check_output, make_folder, write_file
from fcspc_exact._results.describe import Record
from fcspc_exact._results.result import to_json

RESULT_NAME = "result.json"


def prepare_proof_folder(path: PathLike | None) -> Path | None:
    if path is None:
        return None
    folder = make_folder(path).resolve()
    check_output(folder / RESULT_NAME)
    return folder


def write_proof_folder(folder: Path, record: Record) -> None:
    """Moves each proof's text out of the record, and leaves its file name there."""
    parts = {"lower": record}
    if "ranges" in record:
        parts = {f"k{part['problem']['k']}": part for part in record["results"]} | {"tail": record["tail"]}
    for stem, part in parts.items():
        evidence = part["lower_evidence"]
        if "drat" in evidence:
            formula = Formula(Definition(part["problem"]), evidence["vertices"], evidence["length"])
            write_file(folder / f"{stem}.cnf", formula.dimacs())
            write_file(folder / f"{stem}.drat", evidence.pop("drat"))
            evidence["proof"] = stem
    write_file(folder / RESULT_NAME, to_json(record))
