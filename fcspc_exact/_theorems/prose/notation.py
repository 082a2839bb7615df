"""The paper's notation, as formulas without their dollar signs, and small turns of phrase."""

import re
from collections.abc import Iterable, Sequence

from fcspc_exact._problems.functions.function import DONT_CARE
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.functions.weights import Weight
from fcspc_exact._problems.problem import Goal, Problem
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import length_for, to_texts
from fcspc_exact._theorems.prose.page import Piece, Verbatim, word

MOST_LISTED = 4096  # words or values; more are left to the file
ELSEWHERE = "in the result file and in the script"
_ROW_WIDTH = 56  # characters, for a listing that fits every format


def number(value: int, q: int = 2) -> str:
    """A long one as a power if it is one, and otherwise with places to break."""
    if value < 10**9:
        return str(value)
    if q ** length_for(value, q) == value:
        return f"{q}^{{{length_for(value, q)}}}"
    return r"\allowbreak ".join(re.findall(".{1,12}", str(value)))


def counted(count: int, noun: str) -> str:
    return f"${number(count)}$ {noun}{'' if count == 1 else 's'}"


def listed(items: Iterable[object]) -> str:
    *most, last = map(str, items)
    return f"{', '.join(most)} and {last}" if most else last


def symbol(problem: Problem, k: object = None) -> str:
    """`k` takes the place of the problem's own."""
    name = problem.unrestricted.symbol.replace("data d", r"d_{\mathrm{data}}")
    if k is not None:
        name = re.sub(r"\(\w+,", f"({k},", name, count=1)
    return rf"\mathrm{{linear}}\ {name}" if problem.is_linear else name


def distance_name(space: WordSpace) -> str:
    return f"d{space.mark or '_H'}"


def weight_name(weight: Weight) -> str:
    marks = {"pair": "w_p", "hamming": "w_H", "lee": "w_L", "sum": "s"}
    return marks.get(weight.name, f"w_{weight.window}" if weight.window > 1 else "w")


def weight_in_words(weight: Weight) -> str:
    """What follows "w(u) is"."""
    if weight.name == "sum":
        return "the sum of the symbols of $u$"
    if weight.window > 1:
        return f"{weight} of $u$, the number of its cyclic windows of {weight.window} symbols that are not all zero"
    if weight.heaviest == 1:
        return "the number of symbols of $u$ that are not zero"
    return f"the sum of the weights of the symbols of $u$, which are {listed(weight.values)} in their order"


def scope(first: int, last: int | None) -> str:
    if last is None:
        return rf"for every $k \ge {first}$"
    return f"for $k = {first}$" if first == last else rf"for ${first} \le k \le {last}$"


def code_in_words(goal: Goal, q: int) -> str:
    return (
        f"${number(goal.size, q)}$ word{'s' * (goal.size != 1)} of length ${goal.length}$ at distance ${goal.distance}$"
    )


def value_cell(value: object) -> Verbatim:
    """Text has its quotes, which keep it apart from a number that is spelt alike. A second space would not show."""
    return Verbatim("any" if value is DONT_CARE else repr(value).replace("  ", r" \x20"))


def by_message(problem: FunctionProblem, cells: Sequence[Verbatim]) -> list[list[Piece]]:
    """A grid with a cell for each message. The row has its first symbols, and the column its last."""
    k, q, width = problem.k, problem.space.q, max(len(cell.text) for cell in cells)
    last = max(n for n in range(k) if n == 0 or k - n + 4 + q**n * (max(width, n + 2) + 2) <= _ROW_WIDTH)
    heads, tails = to_texts(range(q ** (k - last)), k - last, q), to_texts(range(q**last), last, q)
    header: list[Piece] = ["$u$", *(Verbatim(f"..{tail}" if last else "") for tail in tails)]
    rows = (
        [Verbatim(f"{head}.." if last else head), *cells[i * len(tails) : (i + 1) * len(tails)]]
        for i, head in enumerate(heads)
    )
    return [header, *map(list[Piece], rows)]


def by_number(texts: Sequence[str]) -> list[list[Piece]]:
    """A grid of words, numbered from 1. A word's number is the sum of those of its row and its column."""
    cells = [word(text) for text in texts]
    across = min(max((_ROW_WIDTH - 6) // (max(len(cell.text) for cell in cells) + 2), 1), len(cells), 10)
    cells += [Verbatim("")] * (-len(cells) % across)
    rows: list[list[Piece]] = [["$i$", *(f"$+{column}$" for column in range(across))]]
    return rows + [[f"${i + 1}$", *cells[i : i + across]] for i in range(0, len(cells), across)]


def matrix_grid(name: str, labels: Sequence[int], entries: Sequence[Sequence[int]]) -> list[list[Piece]]:
    rows: list[list[Piece]] = [[name, *map(str, labels)]]
    return rows + [[str(label), *map(str, row)] for label, row in zip(labels, entries, strict=True)]
