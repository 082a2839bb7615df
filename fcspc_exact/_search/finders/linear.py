"""Algebraic codes. Each meets the largest requirement between all its words, and so every smaller one."""

from collections.abc import Iterator
from itertools import count

from fcspc_exact._constructions import cyclic, linear
from fcspc_exact._constructions.rings import integers_mod, ring_of
from fcspc_exact._problems.code import Code, Goal
from fcspc_exact._problems.implications import derived_size, derived_words, even_form
from fcspc_exact._problems.limits import MAX_MESSAGES
from fcspc_exact._problems.window_space import HAMMING
from fcspc_exact._problems.words import Array, from_digits, length_for
from fcspc_exact._search.board import Board, Steps, follow

_ROUNDS = 300

Found = tuple[str, list[int] | tuple[int, ...]] | None  # an origin and whole codewords


def _over_z4(goal: Goal) -> Iterator[Found]:
    """Gray images are binary codes that can be larger than any linear one."""
    even = even_form(goal, HAMMING)
    for half in range((even.length + 1) // 2, (even.length + 1) // 2 + 3):
        needed = (
            k
            for k in count(1)
            if derived_size(Goal(2 * half, 4**k, even.distance), goal.length, goal.distance, HAMMING) >= goal.size
        )
        if (dimension := next(needed)) > min(half, 6):
            continue
        for generator in cyclic.generators(integers_mod(4), dimension, half):
            words = cyclic.gray_image(integers_mod(4).span(generator))
            if words[1:].sum(axis=1).min() >= even.distance:
                known = Goal(2 * half, len(words), even.distance)
                yield (
                    "a cyclic code over Z4",
                    derived_words(from_digits(words, 2), known, goal.length, goal.distance, HAMMING),
                )
            yield None


def _candidates(board: Board, goal: Goal, dimension: int) -> Iterator[Found]:
    space, random, ring, (length, _, distance) = board.space, board.random, ring_of(board.space.q), goal

    def spanned(origin: str, generator: Array | None) -> Found:
        return None if generator is None else (origin, linear.span(generator, space.q))

    yield spanned("greedy parity checks", linear.greedy_checks(space, dimension, length, distance))
    for generator in cyclic.generators(ring, dimension, length):
        promising = linear.least_weight(ring.span(generator[-3:]), space) >= distance
        good = promising and linear.least_weight(ring.span(generator), space) >= distance
        yield spanned("a constacyclic code", generator if good else None)
    if space.has_parity_bit:  # the binary Hamming metric, in which Gray images keep their distance
        yield from _over_z4(goal)
    # The top tap is set, as in every divisor of x^n - 1.
    taps = list(range(1 << (dimension - 1), 1 << dimension)) if space.is_binary and not board.problem.k else []
    random.shuffle(taps)
    for turn in range(max(_ROUNDS, len(taps))):
        if turn < len(taps):
            generator = linear.shift_register(taps[turn], dimension, length)
            yield spanned(
                "shortened cyclic code", generator if linear.has_distance(generator, distance, space) else None
            )
        if turn >= len(taps) or turn % 4 == 0:
            yield spanned("random parity checks", linear.greedy_checks(space, dimension, length, distance, random))
            yield spanned("linear code", linear.random_generator(space, dimension, length, distance, random, 256))


def linear_search(board: Board) -> Steps:
    space, k = board.space, board.problem.k
    started: dict[tuple[int, int, int], Iterator[Found]] = {}  # one more word is mostly the same question

    def attempt(level: int) -> Iterator[None]:
        goal = board.problem.goal(level)
        dimension = length_for(goal.size, space.q)
        if not (
            0 < dimension <= goal.length and goal.distance <= goal.length and space.count(dimension) <= MAX_MESSAGES
        ):
            return
        candidates = started.setdefault((goal.length, dimension, goal.distance), _candidates(board, goal, dimension))
        for found in candidates:
            if found and len(words := found[1]) >= goal.size:
                checks = space.count(goal.length - k)
                by_message = {word // checks: word % checks for word in words} if k else {}
                if len(by_message) == board.size or not k:  # an encoder must be systematic
                    board.found(
                        Code(
                            goal.length - k,
                            tuple(map(by_message.__getitem__, range(board.size)) if k else words),
                            found[0],
                        )
                    )
            yield

    return follow(board, lambda: board.upper - 1, attempt)
