"""The files of logic design: Espresso's PLA, Logisim's export, and the .truth files of the IWLS contests."""

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from fcspc_exact._errors import brief
from fcspc_exact._input.document import Document
from fcspc_exact._input.layouts import Hints, Likeness, Mismatch, as_prose
from fcspc_exact._input.prose import SPREADSHEET_ERROR
from fcspc_exact._input.tables.values import Table, chosen_outputs, joined, k_of, require_k
from fcspc_exact._problems.functions.function import DONT_CARE
from fcspc_exact._spaces.words import Array, to_text

_ON, _OFF, _FREE = 1, 2, 4
_UNLISTED = {"f": _OFF, "r": _ON, "fd": _OFF, "fr": _FREE, "dr": _ON, "fdr": 0}  # by a PLA's .type
_HARMLESS = {".ilb", ".ob", ".p", ".phase", ".pair", ".model"}


def _damaged(reason: str) -> Mismatch:
    return Mismatch(reason, Likeness.DECLARED)


def _is_pla(document: Document) -> bool:
    return document.suffix == ".pla" or any(re.match(r"\.(i|o|mv)\s", line) for line in document.lines)


def _is_logisim(document: Document) -> bool:
    return len(document.lines) > 2 and not document.lines[1].strip("~") and document.lines[0].count("|") == 1


def declares_itself(document: Document) -> bool:
    """Such a file is never read in another layout, however damaged."""
    return _is_pla(document) or _is_logisim(document)


def _uncommented(document: Document) -> list[str]:
    return [re.sub(f"(?!{SPREADSHEET_ERROR})#.*", "", line).strip() for line in document.lines]


def _covered(cube: str) -> tuple[int | slice, ...]:
    return tuple(int(symbol) if symbol in "01" else slice(None) for symbol in cube)


def _table(sets: Array, names: list[str], hints: Hints, skipped: Sequence[str] = ()) -> Table:
    """From sets[message, output]."""
    if hints.alphabet != 2:
        raise _damaged("this kind of file is binary, so it takes no --alphabet")
    meaning: dict[int, Hashable] = {_ON: 1, _OFF: 0, _FREE: DONT_CARE}
    columns = []
    for j in chosen_outputs(names, hints):
        if unclear := np.flatnonzero(~np.isin(sets[:, j], list(meaning))).tolist():
            message = to_text(unclear[0], len(sets).bit_length() - 1)
            wrong = "two values" if sets[unclear[0], j] else "no value"
            raise _damaged(f"message {message} has {wrong} for output {names[j] or j + 1}")
        columns.append([meaning[held] for held in sets[:, j].tolist()])
    return Table(joined(columns, hints), skipped)


def pla(document: Document, hints: Hints) -> Iterator[Table]:
    """As the manual espresso(5) has it. A minterm of both the ON-set and the DC-set is a don't-care."""
    lines = _uncommented(document)
    start = next((i for i, line in enumerate(lines) if line.startswith(".")), 0)
    end = next((i for i, line in enumerate(lines) if line in (".e", ".end")), len(lines))
    lines, around = lines[start:end], [[line] for line in lines[:start] + lines[end + 1 :]]
    keywords = {words[0]: words[1:] for words in (line.split() for line in lines if line.startswith("."))}
    if not _is_pla(document) and not hints.layout:
        return
    if unknown := set(keywords) - _HARMLESS - {".i", ".o", ".type"}:
        raise _damaged(f"the PLA keyword {brief(min(unknown))} is not supported: only binary inputs and outputs are")
    counts = [" ".join(keywords.get(name, ())) for name in (".i", ".o")]
    kind = " ".join(keywords.get(".type", ["fd"]))
    if not all(re.fullmatch("[1-9][0-9]{0,2}", count) for count in counts) or kind not in _UNLISTED:
        raise _damaged("a PLA needs .i and .o, each with a number, and its .type is f, r, fd, fr, dr or fdr")
    k, outputs = map(int, counts)
    skipped = as_prose(around)
    require_k(k, hints)
    sets, cubes = np.zeros((2,) * k + (outputs,), dtype=np.uint8), list(_cubes(lines, k + outputs))
    meaning = {"1": _ON, "0": _OFF, "-": _FREE}
    listed = {symbol: meaning[symbol] for symbol, letter in zip("10-", "frd", strict=True) if letter in kind}
    for cube in cubes:
        if not re.fullmatch(f"[01-]{{{k}}}[01~-]{{{outputs}}}", cube):
            raise _damaged(f"the cube {brief(cube)} does not have {k} inputs and {outputs} outputs")
        sets[_covered(cube[:k])] |= np.array([listed.get(symbol, 0) for symbol in cube[k:]], dtype=np.uint8)
    if ".p" in keywords and keywords[".p"] != [str(len(cubes))]:
        raise _damaged(
            f"there are {len(cubes)} cubes, but .p says {brief(' '.join(keywords['.p']))}; mend or remove it"
        )
    sets = sets.reshape(-1, outputs)
    sets[sets == _ON | _FREE] = _FREE
    sets[sets == 0] = _UNLISTED[kind]
    yield _table(sets, (keywords.get(".ob", []) + [""] * outputs)[:outputs], hints, skipped)


def _cubes(lines: list[str], length: int) -> Iterator[str]:
    """A long one may run over several lines."""
    cube = ""
    for line in lines:
        if not line.startswith("."):
            cube += re.sub(r"[\s|]", "", line).translate(str.maketrans("243", "-1~"))
        if len(cube) >= length:
            yield cube
            cube = ""
    if cube:
        yield cube


def _pins(heading: str) -> list[tuple[str, int]]:
    """Each one's name and number of bits, from a heading such as `carry sum[3..0]`."""
    found = re.findall(r"([^\s\[]+)(?:\[(\d\d?)\.\.(\d\d?)\])?", heading)
    return [(name, abs(int(high or 0) - int(low or 0)) + 1) for name, high, low in found]


def logisim(document: Document, hints: Hints) -> Iterator[Table]:
    """A dash among the inputs stands for both bits, and among the outputs for a don't-care."""
    lines = _uncommented(document)
    if not _is_logisim(document):
        return
    left, _, right = lines[0].partition("|")
    inputs, outputs = _pins(left), _pins(right)
    k, width = (sum(bits for _, bits in side) for side in (inputs, outputs))
    require_k(k, hints)
    sets, meaning = np.zeros((2,) * k + (width,), dtype=np.uint8), {"1": _ON, "0": _OFF}
    for line in lines[2:]:
        match = re.fullmatch(rf"([01x-]{{{k}}})\|([01x-]{{{width}}})", "".join(line.lower().split()))
        if not match or k == 0 or width == 0:
            raise _damaged(f"the row {brief(line)} does not have {k} input bits and {width} output bits")
        sets[_covered(match[1])] |= np.array([meaning.get(bit, _FREE) for bit in match[2]], dtype=np.uint8)
    starts = np.cumsum([0, *(bits for _, bits in outputs)])
    chosen = chosen_outputs([name for name, _ in outputs], hints)
    bits = [j + 1 for i in chosen for j in range(starts[i], starts[i + 1])]
    yield _table(sets.reshape(-1, width), [""] * width, replace(hints, outputs=bits))


def truth_lines(document: Document, hints: Hints) -> Iterator[Table]:
    """One line for each output, from the value of the message 1...1 down to that of 0...0."""
    lines, certain = document.lines, document.suffix == ".truth" or bool(hints.layout)
    regular = bool(lines) and all(not line.strip("01") and len(line) == len(lines[0]) for line in lines)
    if certain and not regular:
        raise _damaged("a .truth file has lines of 0 and 1, all of one length")
    if certain or (regular and hints.alphabet == 2 and len(lines[0]) > max(len(lines), 3)):
        k_of(len(lines[0]), hints, Likeness.DECLARED if certain else Likeness.NONE)
        bits = np.array([list(line[::-1]) for line in lines]).T == "1"
        yield _table(np.where(bits, _ON, _OFF), [""] * len(lines), hints)
