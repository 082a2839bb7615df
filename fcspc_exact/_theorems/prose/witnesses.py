"""The lower bound that some messages or rows give, by a count or by a search."""

from collections.abc import Iterator
from itertools import groupby
from math import comb

from fcspc_exact._checker.metric import split
from fcspc_exact._claims.evidence import Subgraph, WeightedPlotkin
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.problem import Problem
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._theorems.count import Count, Supply
from fcspc_exact._theorems.prose import notation
from fcspc_exact._theorems.prose.notation import counted, listed
from fcspc_exact._theorems.prose.page import Page, Piece, word
from fcspc_exact._theorems.theorem import Refutation

_MOST_NEEDS_SHOWN = 64  # vertices


def show_the_witness(page: Page, refutation: Refutation, lead: str, is_onward: bool) -> None:
    problem, evidence = refutation.problem, refutation.evidence
    kind, length = problem.unrestricted.vertex_kind, evidence.value
    supposed = f"Suppose that words of length ${length}$ would do."
    if not evidence.vertices:
        page.say(f"{supposed} {_found_by_computer(refutation, f'all the {kind}s')}", lead=lead)
        return
    is_a_count = isinstance(evidence, WeightedPlotkin)
    plain = WeightedPlotkin(length, evidence.vertices, weights=[1] * len(evidence.vertices))
    count = Count(problem, evidence if isinstance(evidence, WeightedPlotkin) else plain)
    onward = f" {_lengthened(problem, evidence.lengthen_at or 0)}" if is_onward else ""
    if is_a_count and sum(count.evidence.weights) == 2:
        page.say(supposed, *_one_pair(count), onward, lead=lead)
        return
    page.say(supposed, *_messages(page, count) if problem.k else _rows(page, count), lead=lead)
    argument = _count(count) if is_a_count else _found_by_computer(refutation, f"these {kind}s")
    if refutation.is_least:
        argument += f" None of the {kind}s can be dropped: without any one, the others do have such words."
    elif is_a_count and count.needs_every_vertex():
        argument += f" The count fails without any one of the {kind}s."
    page.say(argument + onward)


def _one_pair(count: Count) -> Iterator[Piece]:
    problem, (u, v) = count.problem.unrestricted, count.evidence.vertices or ()
    yield _parity(count)
    if not isinstance(problem, FunctionProblem):
        yield f" The rows {u + 1} and {v + 1} need the distance ${count.demand}$, "
        yield f"but two such words are at most ${count.supply}$ apart."
        return
    one, other = problem.vertex_names((u, v))
    required = int(count.definition.required([one, other])[0, 1])
    required += required % 2 * count.evidence.even
    yield from (" The messages ", word(one), " and ", word(other))
    yield from (" have the values ", notation.value_cell(problem.function(u)))
    yield from (" and ", notation.value_cell(problem.function(v)))
    yield f". Their codewords must be ${required}$ apart, "
    yield f"and with equal words they are ${required - count.demand}$ apart."
    if problem.space.b == 1:
        yield f" The words add at most ${count.supply}$ to that, and the need is ${count.demand}$."
        return
    yield " Only a window that holds a symbol of the word, and in which the messages agree, can add to that."
    yield f" The number of those is ${count.supply}$, and the need is ${count.demand}$."


def _lengthened(problem: Problem, place: int) -> str:
    own = problem.unrestricted
    assert isinstance(own, FunctionProblem)
    places = listed(f"${place + i + 1}$" for i in range(own.zero_run or 1))
    shared = f"All these messages have a zero at position{'s' * (own.zero_run > 1)} {places}, so Lemma B"
    return f"{shared if own.zero_run else 'Lemma B'} carries this to every larger $k$."


def _found_by_computer(refutation: Refutation, whom: str) -> str:
    problem = refutation.problem
    if isinstance(refutation.evidence, Subgraph):
        d = notation.distance_name(problem.space)
        wanted = rf"all ${d}(p_i, p_j) \ge D_{{ij}}$"
        if problem.k:
            wanted = f"every distance ${d}((u_i, p_i), (u_j, p_j))$ is as great as it must be"
        said = (
            f"But an exhaustive search by computer shows that {whom} have no words $p_i$ of length "
            f"${refutation.evidence.value}$ for which {wanted}. This step is a search, and not a count."
        )
        if problem.k and problem.space.b > 1:
            said += " It compares whole codewords, since what two words add also depends on the ends of their messages."
        return said
    return f"But {refutation.evidence.in_words} rules that out for {whom}. A computer has checked it, in integers."


def _repeats(count: Count) -> str:
    return " Each is taken as often as its column $m_i$ says." if max(count.evidence.weights) > 1 else ""


def _parity(count: Count) -> str:
    parity = (
        " Append a parity bit to every codeword, which rounds each distance up to even; it counts as part of the word."
    )
    return parity if count.evidence.even else ""


def _messages(page: Page, count: Count) -> Iterator[str]:
    problem, vertices = count.problem.unrestricted, count.evidence.vertices or ()
    assert isinstance(problem, FunctionProblem)
    messages = [word(text) for text in problem.vertex_names(vertices)]
    columns: list[list[Piece]] = [["$u_i$", *messages]]
    if problem.function.name != "identity":
        columns.append(["$f(u_i)$", *(notation.value_cell(problem.function(u)) for u in vertices)])
    where = _place_with_needs(page, count, range(1, len(vertices) + 1), columns, "$i$")
    yield f" Take the {len(vertices)} messages $u_i$ {where}."
    yield _repeats(count) + _parity(count)
    near, far = (needed + needed % 2 * count.evidence.even for needed in problem.distances)
    yield f" Two codewords must be ${far}$ apart if their values differ" + (
        f", and ${near}$ in any case." if near else "."
    )
    if len(vertices) <= _MOST_NEEDS_SHOWN:
        yield " The need of $u_i$ and $u_j$ stands in row $i$ and column $j$."


def _rows(page: Page, count: Count) -> Iterator[str]:
    rows = [row + 1 for row in count.evidence.vertices or ()]
    yield f" Take the rows {listed(rows)} of $D$."
    yield _repeats(count) + _parity(count)
    where = _place_with_needs(page, count, rows, [], "row") if len(rows) <= _MOST_NEEDS_SHOWN else "in $D$"
    yield f" The need of two rows is the distance that their words must have, and is given {where}."


def _place_with_needs(
    page: Page, count: Count, labels: range | list[int], columns: list[list[Piece]], name: str
) -> str:
    if max(count.evidence.weights) > 1:
        columns = [*columns, ["$m_i$", *map(str, count.evidence.weights)]]
    needs = count.needs.tolist() if len(labels) <= _MOST_NEEDS_SHOWN else [[]] * len(labels)
    grid = notation.matrix_grid(name, labels, needs)
    grid[0] = grid[0][: len(grid[1])]
    grid = [[first, *(column[i] for column in columns), *rest] for i, (first, *rest) in enumerate(grid)]
    return page.place(grid, "The witness and its needs." if len(labels) > 20 else "")


def why_a_window_adds_no_more(space: WordSpace, size: int, most: int) -> str:
    """For one that lies within the words."""
    unit, heaviest = "window" if space.b > 1 else "position", space.heaviest
    contents = space.count(space.b)
    if most < heaviest * split(size, contents):
        total = sum(space.symbol_weights)
        return (
            rf"The mean weight of a symbol is $\mu = {total}/{space.q}$, and the matrix of $\mu$ less the distance of "
            f"two symbols is positive semidefinite. So one position adds at most "
            rf"$\lfloor \mu \cdot {size}^2 / 2 \rfloor = {most}$ to the distances of ${size}$ words."
        )
    each = "" if heaviest == 1 else f" It adds at most ${heaviest}$ for each, and so at most ${most}$."
    return (
        f"A {unit} within the word has ${contents}$ possible contents, and it tells the most pairs apart when the "
        f"${size}$ words are spread over these evenly. That is ${most // heaviest}$ of ${comb(size, 2)}$ pairs.{each}"
    )


def _count(count: Count) -> str:
    space, size = count.problem.space, sum(count.evidence.weights)
    unit, supplies = "window" if space.b > 1 else "position", count.supplies
    within = [supply for supply in supplies if not supply.places]
    across = [supply for supply in supplies if supply.places]
    weighted = ", each times $m_i m_j$," if size > len(count.evidence.weights) else ""
    sentences = [f"The needs of all pairs $i < j${weighted} add up to ${count.demand}$."]
    terms = []
    if within:
        sentences.append(why_a_window_adds_no_more(space, size, within[0].most))
        sentences.append(f"The word has {counted(len(within), f'such {unit}')}.")
        terms.append(rf"{len(within)} \cdot {within[0].most}")
    if across:
        sentences.append(
            "A window that holds symbols of both the message and the word adds only to pairs whose messages agree in "
            "it, and at best it splits each group of these evenly."
        )
        sentences += map(_across, across)
        terms += [str(supply.most) for supply in across]
    total = f"{' + '.join(terms)} = {count.supply}" if terms else "0"
    return " ".join([*sentences, f"So the words add at most ${total}$, which is less than ${count.demand}$."])


def _across(supply: Supply) -> str:
    places, free, groups, most = supply
    held = f"position{'s' * (len(places) > 1)} {listed(f'${place + 1}$' for place in places)}"
    sizes = [(size, len(list(alike))) for size, alike in groupby(groups)]
    shown = listed(f"${copies}$ group{'s' * (copies > 1)} of ${size}$" for size, copies in sizes)
    return (
        f"By their symbols at {held} the messages form {shown}, so the window that also holds "
        f"{counted(free, 'symbol')} of the word adds at most ${most}$."
    )
