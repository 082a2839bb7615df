"""The walk through all pairs of messages that are closer than their codewords may be.

A state is what is kept of a pair, and the gap: the second message's weight less the first's. With each state and each
distance goes a set of weights, those that the lighter message can then have. Weights are counted in a cycle, so there
are finitely many. A set is an integer, in which bit w is set if w is a member.
"""

from collections import defaultdict
from collections.abc import Iterator

from fcspc_exact._checker.effort import Unchecked, keep_time
from fcspc_exact._checker.metric import SYMBOLS
from fcspc_exact._checker.rules.outlines import Move, Pair, Reader
from fcspc_exact._checker.rules.rule import Cycle

State = tuple[Pair, int]
Layer = list[dict[State, int]]  # by distance; a state with a weight stands only at its least distance

MOST_MOVES_A_PASS = 1_500_000  # which take a few seconds
MOST_MOVES = 12_000_000
_MOVES_TO_LEARN_ONE = 4  # working out a move costs as much as making so many
_WEIGHTS_A_MOVE = 256  # a set with so many more members costs as much as one more move


class TooManyStates(Unchecked):
    def __init__(self) -> None:
        super().__init__("the walk through pairs of messages has too many states")


def _lighter_gain(gap: int, move: Move) -> int:
    """What the lesser of two weights gains."""
    return min(move.gain, gap + move.other_gain) - min(0, gap)


class Walk:
    def __init__(self, reader: Reader, cycle: Cycle, too_far: int) -> None:
        """Pairs at the distance `too_far` are left out."""
        self.reader, self.cycle, self.too_far = reader, cycle, too_far
        self.layers = [self._blank()]  # by the length of the messages
        self.layers[0][0][reader.empty, 0] = 1 << 0
        self.left: dict[Pair, None] = {}  # the pairs from which moves were made, in that order
        self.moves_made = self.moves_before_the_pass = 0

    def lengthen(self) -> Layer:
        """Adds the layer of the pairs that are one symbol longer."""
        last = self.layers[-1]
        is_steady = len(self.layers) > 1 and last == self.layers[-2]
        self.layers.append(last if is_steady else self._following(last))
        return self.layers[-1]

    def _following(self, layer: Layer) -> Layer:
        self.moves_before_the_pass = self.moves_made
        reached = self._blank()
        for distance, states in enumerate(layer):
            for state, weights in states.items():
                self._make_moves(state, weights, distance, reached)
        following = self._blank()
        for distance, state, weights in _new_by_rising_distance(reached):
            following[distance][state] = weights
        return following

    def from_here_on(self) -> Layer:
        """The last layer together with all later ones: it is stepped until nothing is new."""
        self.moves_before_the_pass = self.moves_made
        waiting: Layer = [defaultdict(int, states) for states in self.layers[-1]]
        reached = self._blank()
        for distance, state, weights in _new_by_rising_distance(waiting):
            reached[distance][state] |= weights
            self._make_moves(state, weights, distance, waiting)
            for gain in state[0].loops:  # one turn at a time would reach the same, but slowly
                if more := self._raised_often(weights, gain) & ~weights:
                    waiting[distance][state] |= more
        return reached

    def _blank(self) -> Layer:
        return [defaultdict(int) for _ in range(self.too_far)]

    def _make_moves(self, state: State, weights: int, distance: int, into: Layer) -> None:
        pair, gap = state
        if pair not in self.left:
            self.left[pair] = None
            self.count(_MOVES_TO_LEARN_ONE * len(self.reader.symbol_pairs))
        self.count(len(pair.moves) + weights.bit_length() // _WEIGHTS_A_MOVE)
        for move in pair.moves:
            if distance + move.cost < self.too_far:
                new_state = move.to, gap + move.other_gain - move.gain
                into[distance + move.cost][new_state] |= self._raised(weights, _lighter_gain(gap, move))

    def _raised(self, weights: int, gain: int) -> int:
        start, period = self.cycle
        weights <<= gain
        while beyond := weights >> (start + period):  # these go back, by a period each time
            weights = weights % (1 << (start + period)) | (beyond if period > 1 else 1) << start
        return weights

    def _raised_often(self, weights: int, gain: int) -> int:
        """By every multiple of the gain: 0 and 1 times, then up to 3 times, then up to 7, until nothing is new."""
        while (more := weights | self._raised(weights, gain)) != weights:
            weights, gain = more, 2 * gain
        return weights

    def count(self, moves: int) -> None:
        keep_time()
        self.moves_made += moves
        if self.moves_made > min(self.moves_before_the_pass + MOST_MOVES_A_PASS, MOST_MOVES):
            raise TooManyStates

    def messages(self, state: State, weight: int, distance: int) -> tuple[str, str]:
        """Two that the last layer stands for, found by walking back."""
        moves_to = defaultdict(list)
        for pair in self.left:
            for move in pair.moves:
                moves_to[move.to].append((pair, move))
        one = other = ""
        for layer in reversed(self.layers[:-1]):
            ways = list(self._ways_to(state, weight, distance, layer, moves_to[state[0]]))
            state, weight, distance, (x, y) = ways[0]
            one, other = SYMBOLS[x] + one, SYMBOLS[y] + other
        return one, other

    def _ways_to(
        self, state: State, weight: int, distance: int, layer: Layer, moves: list[tuple[Pair, Move]]
    ) -> Iterator[tuple[State, int, int, tuple[int, int]]]:
        """The state, the weight and the distance that a pair can have had in the layer before; and its last symbols."""
        for pair, move in moves:
            gap = state[1] - move.other_gain + move.gain
            weights = layer[distance - move.cost].get((pair, gap), 0) if move.cost <= distance else 0
            gain = _lighter_gain(gap, move)
            for before in range(weight - gain, weights.bit_length(), self.cycle.period):
                if before >= 0 and weights >> before & 1 and self.cycle.place(before + gain) == weight:
                    yield (pair, gap), before, distance - move.cost, pair.moves[move]


def _new_by_rising_distance(waiting: Layer) -> Iterator[tuple[int, State, int]]:
    """Takes out each state with those of its weights that have not come before. More may be added meanwhile."""
    seen = defaultdict[State, int](int)
    for distance, states in enumerate(waiting):
        while states:
            state, weights = states.popitem()
            if new := weights & ~seen[state]:
                seen[state] |= new
                yield distance, state, new
