"""A proof folder: result.json, and a formula with its DRAT proof for each refuted subgraph."""

import re
import secrets
from dataclasses import replace
from pathlib import Path

from fcspc_exact._checker.definition import Definition
from fcspc_exact._checker.formula import Formula
from fcspc_exact._errors import InputError
from fcspc_exact._files import PathLike, check_output, make_folder, write_file
from fcspc_exact._results.record import AnyRecord, Record, to_json

RESULT_NAME = "result.json"


def prepare_proof_folder(path: PathLike | None) -> Path | None:
    if path is None:
        return None
    folder = make_folder(path).resolve()
    check_output(folder / RESULT_NAME)
    return folder


def draft_path(folder: Path) -> Path:
    """Where a proof waits until its result is written."""
    return folder / f".fcspc-{secrets.token_hex(6)}.draft"


def clear_proofs(folder: Path) -> None:
    for proof in folder.glob("*.drat"):
        if re.fullmatch("lower|tail|k[0-9]+", proof.stem):
            proof.with_suffix(".cnf").unlink(missing_ok=True)
            proof.unlink()


def write_proof_folder(folder: Path, record: AnyRecord) -> AnyRecord:
    """Replaces what the folder held. Each draft that the record names becomes its proof."""

    def kept(part: Record, stem: str) -> Record:
        problem, evidence = part.problem, part.evidence
        if evidence.draft is None:
            return part
        formula = Formula(
            Definition(problem.to_record()), problem.vertex_names(evidence.vertices or ()), evidence.level
        )
        write_file(folder / f"{stem}.cnf", formula.dimacs())
        Path(evidence.draft).replace(folder / f"{stem}.drat")
        return replace(part, evidence=replace(evidence, draft=None, proof=stem))

    try:
        clear_proofs(folder)
        if isinstance(record, Record):
            record = kept(record, "lower")
        else:
            results = tuple(kept(part, f"k{part.problem.k}") for part in record.results)
            record = replace(record, results=results, tail=kept(record.tail, "tail"))
        for draft in folder.glob(".fcspc-*.draft"):
            draft.unlink()
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    write_file(folder / RESULT_NAME, to_json(record))
    return record
