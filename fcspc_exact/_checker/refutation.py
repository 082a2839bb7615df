"""Evidence that some vertices have no code: read its proof if it has one, and otherwise search them again."""

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from fcspc_exact._checker.definition import Definition, Fault, Record
from fcspc_exact._checker.drat import check_proof
from fcspc_exact._checker.effort import NO_CODE, Effort, Refuted, Unchecked
from fcspc_exact._checker.searches.pigeonhole import is_crowded

_SECONDS_TO_DISPROVE = 5


def check_subgraph(problem: Definition, evidence: Record, length: int, proofs: Path | None, effort: Effort) -> str:
    """What shows that the evidence is true."""
    if problem.size > 4096 and "vertices" not in evidence:
        raise Unchecked(f"it rests on the word of {evidence['solver']}; that is too large for the checker's search")
    vertices = problem.vertices(evidence)
    claim = f"{len(vertices)} {'messages' if problem.k else 'rows'} have no code of length {length}"
    if "length" in problem.record:
        claim = f"no {len(vertices)} words of length {length} are at distance {problem.classical_distance}"
    unread = " (its DRAT proof is kept elsewhere, and was not read)" if "proof" in evidence else ""
    if "proof" in evidence and proofs is not None:
        try:
            check_proof(problem, vertices, length, proofs / evidence["proof"], effort)
        except Unchecked as hindrance:
            unread = f" (its DRAT proof was not read: {hindrance})"
        else:
            return f"a DRAT proof shows that {claim}"
    try:
        words = _words(problem, vertices, length, effort)
    except (Unchecked, MemoryError) as error:
        reason = error if isinstance(error, Unchecked) else "the checker's search ran out of memory"
        raise Unchecked(f"it rests on the word of {evidence['solver']} that {claim}; {reason}{unread}") from None
    if words is not NO_CODE:
        raise Fault(_disproof(problem, vertices, words, effort, "through" in evidence))
    return f"the checker's own search shows that {claim}{unread}"


def _words(problem: Definition, vertices: Sequence[Any], length: int, effort: Effort) -> list[str] | Refuted:
    from fcspc_exact._checker.searches.cliques import find_clique  # these load Numba
    from fcspc_exact._checker.searches.exhaustive import find_words

    effort.seconds_left()
    required = problem.required(vertices)
    asked = np.unique(required[np.triu_indices(len(vertices), 1)]).tolist()
    if not problem.k and len(asked) == 1 and asked[0] > 0:
        question = problem.q, problem.b, length, len(vertices), asked[0]
        words = NO_CODE if question in effort.refuted else find_clique(*question, effort)
        if words is NO_CODE:
            effort.refuted.add(question)
    elif not problem.k and len(vertices) > 256 and is_crowded(required, problem.q**length, effort):
        words = NO_CODE
    else:
        words = find_words(problem, vertices, length, effort)
    return NO_CODE if words is NO_CODE else [np.base_repr(word, problem.q).zfill(length)[:length] for word in words]


def _disproof(problem: Definition, vertices: Sequence[Any], words: list[str], effort: Effort, indirect: bool) -> str:
    """Words for some vertices disprove only the evidence. Words for all disprove the bound, so look for those."""
    length, whole = len(words[0]), len(set(vertices)) == problem.size
    if not whole and problem.size <= 1024:
        brief = replace(effort, deadline=min(effort.deadline, time.monotonic() + _SECONDS_TO_DISPROVE))
        with suppress(Unchecked, MemoryError):
            if (every := _words(problem, problem.vertices({}), length, brief)) is not NO_CODE:
                vertices, words, whole = problem.vertices({}), every, True
    code = " ".join(f"{vertex}:{word}" for vertex, word in sorted(zip(vertices, words, strict=True)))
    what = (
        "it is false: here is a code"
        if whole and not indirect
        else "its evidence is false: the vertices that it names have a code"
    )
    return f"{what} of length {length}: {code}"
