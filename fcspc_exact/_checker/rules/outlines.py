"""Two messages are read from the left, a symbol of each at a time. This is the little that is kept of them.

A window is counted at its last symbol, as if zeros stood before the word. The windows that wrap around are made up for
at the end.
"""

from functools import cache, cached_property
from itertools import product
from typing import NamedTuple

from fcspc_exact._checker.metric import SYMBOLS, Metric
from fcspc_exact._checker.rules.rule import Rule
from fcspc_exact._checker.weights import Weight


class Outline(NamedTuple):
    """Of a word, all that the rest of its weight depends on."""

    lead: int = 0  # the zeros that it starts with, counted up to window - 1
    may_lead: bool = True  # whether one more zero would count among those
    reach: int = 0  # the further windows in which its last nonzero symbol lies

    def then(self, symbol: int, weight: Weight) -> tuple["Outline", int]:
        """With one more symbol; and what the window that ends there adds."""
        if weight.values[symbol]:
            return Outline(self.lead, False, weight.window - 1), weight.values[symbol]
        if self.reach:
            return Outline(self.lead, False, self.reach - 1), 1
        lead = min(self.lead + self.may_lead, weight.window - 1)
        return Outline(lead, self.may_lead and lead < weight.window - 1, 0), 0

    @property
    def wrapped(self) -> int:
        """If the word ends here: the windows that were counted as zero, but reach back to its last nonzero symbol."""
        return min(self.lead, self.reach)


class Message(NamedTuple):
    """What is kept of one message, besides the function's weight. The fields that a rule does not read never change."""

    outline: Outline = Outline()  # for the function's weight
    first: str = ""
    last: str = ""
    total: int = 0  # the sum of its symbols, as the rule reads it
    second_outline: Outline = Outline()  # for the rule's weight, if that is another
    second_weight: int = 0  # as a place in the rule's cycle


class Move(NamedTuple):
    """One more symbol for each message."""

    to: "Pair"
    gain: int  # in the first message's weight
    other_gain: int
    cost: int  # in the distance


class Pair:
    """What is kept of two messages. Equal ones are one object, which knows its moves."""

    def __init__(self, reader: "Reader", one: Message, other: Message, difference: Outline) -> None:
        self.reader, self.one, self.other, self.difference = reader, one, other, difference

    @cached_property
    def moves(self) -> dict[Move, tuple[int, int]]:
        """Each with two symbols that make it."""
        reader, moves = self.reader, dict[Move, tuple[int, int]]()
        for x, y in reader.symbol_pairs:
            one, gain = reader.then(self.one, x)
            other, other_gain = reader.then(self.other, y)
            difference, cost = self.difference.then((x - y) % reader.rule.q, reader.distance)
            moves[Move(reader.pair(one, other, difference), gain, other_gain, cost)] = x, y
        return moves

    @cached_property
    def loops(self) -> set[int]:
        """The gains of the moves that change nothing but to make both messages heavier alike."""
        return {move.gain for move in self.moves if move == Move(self, move.gain, move.gain, cost=0) and move.gain}


class Reader:
    def __init__(self, metric: Metric, weight: Weight, rule: Rule) -> None:
        """`weight` is the function's."""
        self.weight, self.rule = weight, rule
        self.distance = Weight(metric.b, metric.weights)  # of a difference
        self.has_second_weight = rule.weight != weight and rule.cycle.size > 1
        self.then = cache(self._then)
        self.pairs: dict[tuple[Message, Message, Outline], Pair] = {}
        self.empty = self.pair(Message(), Message(), Outline())

    @cached_property
    def symbol_pairs(self) -> list[tuple[int, int]]:
        """One for all that are read alike, which over a large alphabet are many."""
        rule, q = self.rule, self.rule.q
        is_read_itself = rule.ends > 0 or rule.sums > 1
        read = [x if is_read_itself else (self.weight.values[x], rule.weight.values[x]) for x in range(q)]
        pairs = product(range(q), repeat=2)
        return list({(read[x], read[y], self.distance.values[(x - y) % q]): (x, y) for x, y in pairs}.values())

    def pair(self, one: Message, other: Message, difference: Outline) -> Pair:
        if (one, other, difference) not in self.pairs:
            self.pairs[one, other, difference] = Pair(self, one, other, difference)
        return self.pairs[one, other, difference]

    def _then(self, message: Message, symbol: int) -> tuple[Message, int]:
        """With one more symbol; and what that adds to the function's weight."""
        rule = self.rule
        outline, gain = message.outline.then(symbol, self.weight)
        longer = message._replace(outline=outline, total=(message.total + symbol) % rule.sums)
        if rule.ends:
            first, last = message.first + SYMBOLS[symbol], message.last + SYMBOLS[symbol]
            longer = longer._replace(first=first[: rule.ends], last=last[-rule.ends :])
        if self.has_second_weight:
            second_outline, second_gain = message.second_outline.then(symbol, rule.weight)
            second_weight = int(rule.cycle.place(message.second_weight + second_gain))
            longer = longer._replace(second_outline=second_outline, second_weight=second_weight)
        return longer, gain
