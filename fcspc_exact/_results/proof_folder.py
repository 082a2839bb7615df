"""A proof folder: result.json, and a formula with its DRAT proof for each refuted subgraph."""

import re
import secrets
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from fcspc_exact._checker.definition import Definition
from fcspc_exact._checker.formula import Formula
from fcspc_exact._claims.evidence import Subgraph
from fcspc_exact._errors import InputError
from fcspc_exact._files import PathLike, check_output, make_folder, write_file
from fcspc_exact._problems.problem import Problem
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


def _clear(folder: Path) -> None:
    """The result goes first and is written last, so a folder that has one is whole."""
    (folder / RESULT_NAME).unlink(missing_ok=True)
    for proof in folder.glob("*.drat"):
        if re.fullmatch("lower|tail|k[0-9]+", proof.stem):
            proof.with_suffix(".cnf").unlink(missing_ok=True)
            proof.unlink()


def has_its_proofs(folder: Path, record: AnyRecord) -> bool:
    stems = [one.evidence.proof for one in record.parts if isinstance(one.evidence, Subgraph) and one.evidence.proof]
    return all((folder / f"{stem}.{ending}").is_file() for stem in stems for ending in ("cnf", "drat"))


def replace_proof_folder(path: Path, files: dict[str, bytes]) -> None:
    """With the files of one that was written elsewhere."""
    folder = make_folder(path)
    try:
        _clear(folder)
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    for name in sorted(files, key=lambda name: name == RESULT_NAME):
        write_file(folder / name, files[name])


def _legend(problem: Problem, vertices: list[Any], length: int) -> Iterator[str]:
    """What the checker's formula claims, and what its variables mean."""
    kind, q = problem.vertex_kind, problem.space.q
    a_word = length * (q - 1)
    yield f"fcspc-exact: {problem.symbol} ({problem.subject})."
    yield (
        f"Claim: the {len(vertices)} {kind}s below cannot be given words of length {length} that are far enough apart. "
        f"If they could, this formula would be satisfiable. So a refutation shows that {problem.symbol} > {length}."
    )
    if q == 2:
        yield f"Each {kind} has one variable for each position of its word, from the left. It is true if that bit is 1."
    else:
        yield (
            f"Each {kind} has {q - 1} variables for each position of its word, from the left. "
            "They say that the symbol there is at least 1, at least 2, and so on."
        )
    for i, vertex in enumerate(vertices if length else []):
        name = vertex if problem.k else f"{vertex + 1} of the matrix"
        yield f"{kind} {name}: variables {i * a_word + 1} to {(i + 1) * a_word}"
    yield (
        "The later variables say where two words differ, count the windows in which two codewords agree, and compare "
        "words in lexicographic order. The clauses ask each pair for its distance. They also ask that the first word "
        "is zero, and that no symmetry of the problem gives a lesser solution; the least solution meets all that."
    )


def _as_comments(paragraphs: Iterable[str]) -> str:
    """In short lines, as some proof checkers read a line into a small buffer."""
    return "".join(f"c {line}\n" for paragraph in paragraphs for line in textwrap.wrap(paragraph, 100))


def write_proof_folder(folder: Path, record: AnyRecord) -> AnyRecord:
    """Replaces what the folder held. Each draft that the record names becomes its proof."""

    def kept(part: Record, stem: str) -> Record:
        problem, evidence = part.problem, part.evidence
        if not isinstance(evidence, Subgraph) or evidence.draft is None:
            return part
        vertices = problem.vertex_names(evidence.vertices or ())
        formula = Formula(Definition(problem.to_record()), vertices, evidence.value)
        write_file(folder / f"{stem}.cnf", _as_comments(_legend(problem, vertices, evidence.value)) + formula.dimacs())
        Path(evidence.draft).replace(folder / f"{stem}.drat")
        return replace(part, evidence=replace(evidence, draft=None, proof=stem))

    try:
        _clear(folder)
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
