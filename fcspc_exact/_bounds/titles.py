"""Every analytic bound that is listed: what it is called, where the paper states it, and what kind it is."""

from enum import Enum

BEFORE_A_SUBSTITUTION = "; "  # in a bound's name


class Kind(Enum):
    """The tables have a column for each of the first four."""

    PLOTKIN = "Plotkin-style"
    GRIESMER = "Griesmer's"
    GILBERT_VARSHAMOV = "Gilbert-Varshamov-style"
    CONSTRUCTION = "a construction"
    OTHER = "another"


class Title(Enum):
    PLOTKIN = "Plotkin", "Lemma 3.13", Kind.PLOTKIN
    PLOTKIN_ON_MESSAGES = "Plotkin on D^(1)", "Lemma 3.13", Kind.PLOTKIN
    LARGEST_DISTANCE = "Largest distance"
    SPHERE_PACKING = "Sphere packing", "Lemma 2.10"
    SINGLETON = "Singleton", "Lemma 2.11"
    GRIESMER = "Griesmer", None, Kind.GRIESMER
    DATA_DISTANCE = "Data distance of two messages"
    TWO_MESSAGES = "Two messages"
    ONE_BIT_APART = "Two messages one bit apart"
    ONE_SYMBOL_APART = "Two messages one symbol apart"
    TWO_T_LESS_TWO = "2t-2", "Corollary 3.8"
    END_BIT = "2t-1, f reads an end bit", "as Lemma 5.7"
    PAIR_WEIGHT_CUBIC = "Pair weight, cubic", "Corollary 5.5"

    GILBERT_VARSHAMOV = "Gilbert-Varshamov", "Lemma 3.15", Kind.GILBERT_VARSHAMOV
    GILBERT_VARSHAMOV_ON_MESSAGES = "Gilbert-Varshamov on D^(2)", "Lemma 3.15", Kind.GILBERT_VARSHAMOV
    VARSHAMOV = "Varshamov", None, Kind.GILBERT_VARSHAMOV
    THROUGH_HAMMING = "Through Hamming distance D-1", "Lemma 3.17"
    HADAMARD = "Hadamard", "Corollary 3.23", Kind.CONSTRUCTION
    LOGARITHMIC = "Logarithmic", "Corollary 3.24"
    LOCALLY_BINARY = "Locally binary construction", "Lemma 4.3", Kind.CONSTRUCTION
    PAIR_WEIGHT_LISTED = "Pair weight construction", "Lemma 5.8", Kind.CONSTRUCTION
    PAIR_WEIGHT_GREEDY = "Pair weight construction", "Construction 5.1"  # not on its own code, so of no kind
    PAIR_WEIGHT_LOGARITHMIC = "Pair weight, logarithmic", "Corollary 5.6"
    DISTRIBUTION = "Distribution construction", "Lemma 6.1", Kind.CONSTRUCTION

    def __init__(self, text: str, statement: str | None = None, kind: Kind = Kind.OTHER) -> None:
        self.text, self.statement, self.kind = text, statement, kind

    def shown(self, cited: bool) -> str:
        """The paper is cited only for a problem that it covers."""
        return f"{self.text} ({self.statement})" if cited and self.statement else self.text


_BY_NAME = {title.shown(cited): title for title in Title for cited in (False, True)}


def title_named(name: str) -> Title | None:
    """A file holds only a bound's whole name."""
    return _BY_NAME.get(name.partition(BEFORE_A_SUBSTITUTION)[0])
