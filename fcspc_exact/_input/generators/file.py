"""A generator or a parity check matrix from a file. It is read only on request, as its rows could be a code's words."""

import re
from collections.abc import Iterator

import numpy as np

from fcspc_exact._input.document import Document
from fcspc_exact._input.generators import heading, polynomials, spans
from fcspc_exact._input.generators.entries import as_numbers, plainer
from fcspc_exact._input.generators.rows import matrix_rows
from fcspc_exact._input.generators.statements import taken_out
from fcspc_exact._input.layouts import Found, Hints, Mismatch
from fcspc_exact._limits import MAX_FIXED_LENGTH, MAX_MESSAGES, whole
from fcspc_exact._spaces.rings import Ring, ring_of
from fcspc_exact._spaces.words import SYMBOLS, Array, spelt_out

_OUR_HEADING = re.compile(r"(?m)^Generator over (?:GF\([0-9]+\)|Z[0-9]+)(?:, where a is [a-zA-Z ]*)?:\s*(?=\[\[)")
_OUR_REASONS = re.compile(r"(?m)^(?:  at most [0-9]|Analytic bounds:)")
_OUR_PARAMETERS = re.compile(r"(?<=linear codes: )\[.*\]")


class Unlisted(list[str]):
    """The independent rows of a generator whose code has too many words to list."""


def linear_code(is_parity_check: bool, document: Document, hints: Hints) -> Iterator[Found[list[str]]]:
    """The words of the code, or its `Unlisted` rows."""
    if hints.layout:
        yield _read(document, hints, is_parity_check)


def _read(document: Document, hints: Hints, is_parity_check: bool) -> Found[list[str]]:
    text, around = _out_of_our_report(document.whole_text)
    text = plainer(text, hints.alphabet)
    heading.require_its_kind(text, is_parity_check)
    statements, rest = taken_out(text)
    if isinstance(document.json, dict):  # it would be no JSON without its statements
        rest = text
    ring = heading.ring_named(text, statements, hints.ring or ring_of(hints.alphabet))
    is_an_extension = ring.characteristic < ring.size
    root = heading.root_named(text, statements, ring) if is_an_extension else None
    rest, root_name = as_numbers(rest, ring, root, has_named_field=bool(heading.stated(statements, "field")))
    rows = matrix_rows(document.with_text(rest), hints, statements)
    if len(set(map(len, rows.content))) != 1:
        raise Mismatch("the rows of the matrix have different lengths")
    written = np.array([[SYMBOLS.index(symbol) for symbol in row] for row in rows.content], dtype=np.uint8)
    symbols = np.arange(ring.size, dtype=np.uint8)  # ours, for each number of the file
    if is_an_extension and not root_name:
        heading.refuse_doubtful_numbers(text, statements, int(written.max()), ring)
        symbols = symbols if root is None else np.array(polynomials.symbols_by_number(root, ring), dtype=np.uint8)
    generator = _generator(symbols[written], ring, is_parity_check)
    code = _code(generator, ring, numbers=np.argsort(symbols))
    size = ring.size ** len(code) if isinstance(code, Unlisted) else len(code)
    heading.check_statements(statements, written, size, ring)
    return Found(code, [*rows.skipped, *around], f"combined over {_in_words(ring, root, root_name)}")


def _out_of_our_report(text: str) -> tuple[str, list[str]]:
    """A linear result as it is printed speaks of other lengths too. Its generator and its parameters are kept."""
    headings = list(_OUR_HEADING.finditer(text))
    if not headings:
        return text, []
    if len(headings) > 1:
        raise Mismatch(f"the file holds {len(headings)} generators; keep one")
    above, below = text[: headings[0].start()], text[headings[0].start() :]
    matrix, end, after = below.partition("]]")
    if re.match(r"\W*[0-9\[\]]", after):
        raise Mismatch("more numbers or brackets follow the end of the generator")
    is_a_report = bool(_OUR_REASONS.search(above))
    if is_a_report:
        above = "".join(f"# {parameters} code\n" for parameters in _OUR_PARAMETERS.findall(above))
    return above + matrix + end, ["the text around it"] if is_a_report or after.strip() else []


def _generator(matrix: Array, ring: Ring, is_parity_check: bool) -> Array:
    """Over a field, its rows are independent."""
    if is_parity_check:
        whole("the number of columns of a parity check matrix", matrix.shape[1], 1, MAX_FIXED_LENGTH)
        return spans.kernel(matrix, ring)
    return spans.independent_rows(matrix, ring) if ring.is_field else matrix


def _code(generator: Array, ring: Ring, numbers: Array) -> list[str]:
    """Words are spelt in the file's own `numbers` for the symbols, so that a function's messages keep their meaning."""
    if ring.is_field and ring.size ** len(generator) > MAX_MESSAGES:
        whole(f"for a code of more than {MAX_MESSAGES} words, the length", generator.shape[1], 1, MAX_FIXED_LENGTH)
        return Unlisted(map(spelt_out, generator))
    if (words := spans.words_of(generator, ring, MAX_MESSAGES)) is None:
        raise Mismatch(f"the code has more than {MAX_MESSAGES} words, which is the limit over {ring}")
    return [spelt_out(word) for word in numbers.astype(np.uint8)[words]]


def _in_words(ring: Ring, root: int | None, root_name: str | None) -> str:
    if ring.characteristic == ring.size:
        return str(ring)
    if root is None:
        root = polynomials.conway_root(ring) if root_name else ring.characteristic  # the symbol p stands for x
    polynomial = polynomials.minimal_polynomial(root, ring)
    return f"{ring}, where {root_name} is a root of {polynomial}" if root_name else f"{ring} modulo {polynomial}"
