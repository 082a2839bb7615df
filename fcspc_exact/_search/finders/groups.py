"""Uniform codes with a prescribed symmetry: unions of orbits of a group of isometries, each group in turn.

A group with few orbits is searched completely. For the others there is tabu search, and complete search among the
orbits that fit a few random ones. A group with no code proves nothing.
"""

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import count

import numpy as np

from fcspc_exact._claims.code import WordList
from fcspc_exact._limits import MAX_UNIFORM_WORDS
from fcspc_exact._problems.implications import derived_words, even_form
from fcspc_exact._problems.problem import Goal, Instance
from fcspc_exact._search.board import Board
from fcspc_exact._search.finders.group_choice import group
from fcspc_exact._search.technique import Fit, Technique, on_the_easiest
from fcspc_exact._spaces.words import Array, longest_within

_MOST_WORDS = 2**17
_FEW_ORBITS = 1200
_ORBITS_FOR_TABU = 100  # with fewer, the complete search has missed nothing
_WORK = 3_000_000  # of the kernel, for one group
_PROMISING, _PATIENCE = 0.8, 200  # a group that nears the record of all groups gets so many more tabu steps


@dataclass(frozen=True)
class _Orbits:
    """Those whose own words are far enough apart, largest first."""

    board: Board
    goal: Goal
    labels: Array  # each word's least image
    leaders: Array
    sizes: Array

    def members(self, chosen: Array | list[int]) -> Array:
        return np.flatnonzero(np.isin(self.labels, self.leaders[chosen], kind="table"))

    def fitting(self, orbit: int) -> Array:
        """Whether each orbit is far from this one."""
        words = np.flatnonzero(self.labels == self.leaders[orbit])
        apart = self.board.space.distances(words[:, None], self.leaders, self.goal.length)
        return np.asarray(apart.min(axis=0) >= self.goal.distance)


def _orbits(board: Board, goal: Goal, generators: list[Array], even: bool) -> _Orbits:
    labels = words = np.arange(board.space.count(goal.length))
    while True:
        lowered = np.minimum.reduce([labels, *(labels[generator] for generator in generators)])
        lowered = lowered[lowered]
        if (lowered == labels).all():
            break
        labels = lowered
    sizes = np.bincount(labels, minlength=len(words))
    sizes[labels[(board.space.distances(words, labels, goal.length) < goal.distance) & (words != labels)]] = 0
    if even:
        sizes[np.bitwise_count(words) % 2 == 1] = 0
    leaders = np.flatnonzero(sizes)
    leaders = leaders[np.argsort(-sizes[leaders], kind="stable")]
    return _Orbits(board, goal, labels, leaders, sizes[leaders])


def _complete(orbits: _Orbits, least: int) -> Generator[None, None, list[int]]:
    """Orbits with at least this many words, if any are found."""
    from fcspc_exact._search.kernels.adjacency import adjacency
    from fcspc_exact._search.kernels.clique import heavy_clique

    chosen, rest, random = list[int](), np.arange(len(orbits.leaders)), orbits.board.random
    while len(rest) > (_FEW_ORBITS if chosen else _FEW_ORBITS // 4):
        chosen.append(int(rest[0] if random.random() < 0.5 and not chosen else random.choice(rest)))
        rest = rest[orbits.fitting(chosen[-1])[rest]]
        yield
    sizes, missing = orbits.sizes[rest], least - int(orbits.sizes[chosen].sum())
    if sizes.sum() < missing or not len(rest):
        return chosen if missing <= 0 else []
    place = np.full(len(orbits.labels), len(rest))
    place[orbits.leaders[rest]] = np.arange(len(rest))
    members = orbits.members(rest)
    members = members[np.argsort(place[orbits.labels[members]], kind="stable")]
    rows = adjacency(
        orbits.board.space,
        orbits.goal.length,
        orbits.goal.distance,
        orbits.leaders[rest],
        members,
        np.append(0, sizes.cumsum()),
    )
    best = heavy_clique(rows, sizes, max(missing, 1), _WORK * random.choice((1, 1, 4)))
    return chosen + rest[best].tolist() if best.any() or missing <= 0 else []


def _tabu(orbits: _Orbits, promising: float) -> Generator[None, None, list[int]]:
    """Bring in the orbit that gains most, and drop those too near it. Returns the heaviest set met.

    It goes on for longer while it has reached `promising` words, but not the goal.
    """
    sizes, random = orbits.sizes, orbits.board.random
    gain, free_from = sizes + np.random.default_rng(orbits.board.seed()).random(len(sizes)) / 2, np.zeros(len(sizes))
    chosen: dict[int, Array] = {}
    best, most, step = list[int](), 0, 0
    while step < 10 + 2 * len(chosen) + (_PATIENCE if promising <= most < orbits.goal.size else 0):
        step += 1
        orbit = int(np.where(free_from <= step, gain, -np.inf).argmax())
        if free_from[orbit] > step:
            break
        near = ~orbits.fitting(orbit)
        for other in [other for other in chosen if near[other]]:
            gain += sizes[other] * chosen.pop(other)
            free_from[other] = step + random.randint(3, 12)
        chosen[orbit], free_from[orbit] = near, np.inf
        gain -= sizes[orbit] * near
        if (total := int(sizes[list(chosen)].sum())) > most:
            best, most = list(chosen), total
        if step % 16 == 0:
            yield
    return best


def _attempt(board: Board, instance: Instance) -> Iterator[None]:
    space, asked = board.space, instance.goal
    is_listable = asked.length <= longest_within(_MOST_WORDS, space.q)
    if not is_listable or not 0 < asked.distance <= space.diameter(asked.length) or asked.size > MAX_UNIFORM_WORDS:
        return
    # With and without its parity bit, a code has different symmetries.
    even = even_form(asked, space)
    forms = [even, Goal(even.length - 1, even.size, even.distance - 1)] if space.has_parity_bit else [asked]
    record = 0
    for turn in count():
        yield
        goal = forms[turn % len(forms)]
        in_even_form = space.has_parity_bit and goal == even
        orbits = _orbits(board, goal, group(space, goal, turn // len(forms), in_even_form, board.random), in_even_form)
        if orbits.sizes.sum() < goal.size:
            continue
        chosen = yield from _complete(orbits, goal.size)
        if not chosen and len(orbits.leaders) > _ORBITS_FOR_TABU and turn % 4 < 2:  # half the groups, of both forms
            chosen = yield from _tabu(orbits, _PROMISING * record)
        total = int(orbits.sizes[chosen].sum())
        record = max(record, total)
        if total >= goal.size:
            words = derived_words(orbits.members(chosen).tolist(), goal, asked.length, asked.distance, space)
            board.found(WordList(asked.length, tuple(words), "search under a prescribed symmetry"))


def _fit(board: Board) -> Fit:
    return Fit.GOOD if board.problem.is_uniform else Fit.NONE


GROUPS = Technique("groups", partial(on_the_easiest, _attempt), _fit, is_compiled=True)
