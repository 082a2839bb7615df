"""The side of a proof that a code gives."""

from itertools import product

from fcspc_exact._claims.generator import GeneratorMatrix
from fcspc_exact._claims.rule import RuleCode, WeightClasses
from fcspc_exact._limits import MAX_MESSAGES
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._spaces.words import all_digits, to_text, to_texts
from fcspc_exact._theorems.construction import Construction, word_of_each_value
from fcspc_exact._theorems.prose import notation
from fcspc_exact._theorems.prose.page import Page, Piece, Verbatim, word
from fcspc_exact._theorems.prose.statement import ring_in_words, untabulated

_LONGEST_ACROSS = 8  # symbols in a word
_NO_MESSAGE = Verbatim("-")


def show_the_code(page: Page, construction: Construction, lead: str) -> None:
    code = construction.code
    if not code.length:
        shown = "Empty words will do."
    elif isinstance(code, GeneratorMatrix):
        shown = _generator(page, construction, code)
    elif isinstance(code, RuleCode):
        shown = _rule(page, construction, code)
    else:
        shown = _words(page, construction)
    checked = "A computer has checked this against the definition"
    if construction.k_to is None:
        checked += f" {notation.scope(construction.k_from, None)}"
    page.say(f"{shown} {checked}.", lead=lead)


def _generator(page: Page, construction: Construction, code: GeneratorMatrix) -> str:
    problem, rows = construction.problem, code.texts(construction.problem)
    if not rows:
        return "Take the zero word alone."
    grid: list[list[Piece]] = [["$i$", "$g_i$"]]
    grid += [[f"${i}$", word(row[problem.k :])] for i, row in enumerate(rows, 1)]
    where, ring = page.place(grid, "The rows $g_i$."), ring_in_words(problem.space)
    if problem.k:
        return f"Let $p(u)$ be the sum of the rows $g_i$ {where}, each times the $i$-th symbol of $u$, over {ring}."
    spanned = problem.instance(construction.value).goal._replace(size=code.size(problem))
    return f"The rows $g_i$ {where} span {notation.code_in_words(spanned, problem.space.q)}, over {ring}."


def _rule(page: Page, construction: Construction, code: RuleCode) -> str:
    problem, classes = construction.problem.unrestricted, code.classes
    assert isinstance(problem, FunctionProblem)
    w, reads = f"{notation.weight_name(classes.weight)}(u)", []
    by_weight = f"${w}$" if classes.start else rf"${w} \bmod {classes.period}$"
    if classes.start:
        reads.append(
            f"{by_weight}, where from ${classes.start}$ on the words repeat with the period ${classes.period}$"
        )
    elif classes.period > 1 or classes.size == 1:
        reads.append(by_weight)
    if classes.ends:
        reads.append(f"the first and the last {f'{classes.ends} symbols' if classes.ends > 1 else 'symbol'} of $u$")
        reads[-1] += " (written with two dots between them)"
    if classes.has_sum:
        reads.append(f"the sum $s$ of the symbols of $u$ mod ${problem.space.q}$")
    words, where = _words_of_the_classes(construction, code), notation.ELSEWHERE
    if len(words) <= notation.MOST_LISTED:
        where = page.place(_grid_of_a_rule(classes, by_weight, words), "The words $p(u)$ of the rule.")
    is_new = classes.weight != untabulated(problem).weight and by_weight in reads[0]
    defined = f"Let ${w}$ be {notation.weight_in_words(classes.weight)}. " if is_new else ""
    dashes = " A dash stands where there is no such message." if _NO_MESSAGE in words else ""
    return f"{defined}Choose the word $p(u)$ by {notation.listed(reads)}, as given {where}.{dashes}"


def _words_of_the_classes(construction: Construction, code: RuleCode) -> list[Verbatim]:
    words, q = [word(text) for text in code.texts(construction.problem)], construction.problem.space.q
    if construction.k_to is None or q**construction.k_to > MAX_MESSAGES:
        return words
    ks = range(construction.k_from, construction.k_to + 1)
    used = {index for k in ks for index in code.classes.of(all_digits(k, q)).tolist()}
    return [text if index in used else _NO_MESSAGE for index, text in enumerate(words)]


def _grid_of_a_rule(classes: WeightClasses, by_weight: str, words: list[Verbatim]) -> list[list[Piece]]:
    """The weight goes across if the rule reads nothing else and its words are short, and otherwise down."""
    q, places = classes.weight.q, [str(place) for place in range(classes.start + classes.period)]
    ends = to_texts(range(q**classes.ends), classes.ends, q)
    both_ends = [f"{first}..{last}" if first else "" for first, last in product(ends, repeat=2)]
    sums = [f"s={total}" for total in range(q)] if classes.has_sum else [""]
    others = [Verbatim(f"{both} {total}".strip()) for both, total in product(both_ends, sums)]
    if len(others) == 1 and max(len(text.text) for text in words) <= _LONGEST_ACROSS:
        return [[by_weight, *places], ["$p(u)$", *words]]
    if len(places) == 1 and len(others) > 1:
        return [["$u$", *others], ["$p(u)$", *words]]
    rows: list[list[Piece]] = [[by_weight, *others] if len(others) > 1 else [by_weight, "$p(u)$"]]
    return rows + [[place, *words[i * len(others) : (i + 1) * len(others)]] for i, place in enumerate(places)]


def _words(page: Page, construction: Construction) -> str:
    problem, code, q = construction.problem, construction.code, construction.problem.space.q
    if by_value := word_of_each_value(problem, code):
        grid: list[list[Piece]] = [["$f(u)$", "$p(u)$"]]
        grid += [[notation.value_cell(value), word(to_text(p, code.length, q))] for value, p in by_value.items()]
        return f"Choose the word $p(u)$ by the value $f(u)$, as given {page.place(grid, 'The word of each value.')}."
    held = code.to_record(problem)
    texts, where = held.get("encoder", held)["words"], notation.ELSEWHERE
    if not isinstance(problem, FunctionProblem):
        if len(texts) <= notation.MOST_LISTED:
            where = page.place(notation.by_number(texts), "The words $p_i$.")
        return f"Take the {notation.counted(len(texts), 'word')} $p_i$ of length ${code.length}$, as given {where}."
    if len(texts) <= notation.MOST_LISTED:
        grid = notation.by_message(problem, [word(text) for text in texts])
        where = page.place(grid, f"The words $p(u)$ for $k = {problem.k}$.")
        where += ", where the row has the first symbols of $u$ and the column has the rest" * (len(grid[0]) > 2)
    return f"Take the words $p(u)$ that are given {where}."
