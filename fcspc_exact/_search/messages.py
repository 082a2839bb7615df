"""Everything that the calling process and a worker process say to each other."""

from typing import NamedTuple

from fcspc_exact._claims.code import Code
from fcspc_exact._claims.evidence import Evidence, Subgraph
from fcspc_exact._claims.known import Known
from fcspc_exact._claims.progress import Case, Progress
from fcspc_exact._problems.question import Span, Undecided
from fcspc_exact._search.cases import CaseReport

# To a worker.


class Job(NamedTuple):
    """Decide the values that are not known yet. Those that are not wanted count as refuted, but are no premise."""

    known: Known
    wanted: Span | None = None
    method: str = "auto"
    seed: int = 0
    worker: int = 0  # its number, from 0
    workers: int = 1
    to_certify: Subgraph | None = None  # a solver's word to find a proof of, in place of a search
    without: frozenset[str] = frozenset()  # techniques left out, to measure what they contribute

    @property
    def split_value(self) -> int | None:
        """The calling process holds its cases already, so no search of the whole tree starts on it."""
        return self.known.progress.value if self.known.progress else None


class Narrowed(NamedTuple):
    """The best that any worker has found."""

    code: Code
    evidence: Evidence


class Assignment(NamedTuple):
    """Some cases of a split search, to work on for a while."""

    ticket: int  # under which the ledger lent them
    technique: str
    value: int
    hint: tuple[int, ...]  # as in `Progress`
    cases: tuple[Case, ...]
    seconds: float
    probing: float  # further seconds, for estimates of the whole search
    fraction: float  # of the worker's time, less than 1


class Stop:
    """The job is over."""


Order = Job | Narrowed | Assignment | Stop

# From a worker.


class Found(NamedTuple):
    code: Code


class Refuted(NamedTuple):
    evidence: Evidence


class Split(NamedTuple):
    """A complete search has proved long, and its cases are to be shared out."""

    progress: Progress


class Worked(NamedTuple):
    """The answer to an assignment."""

    ticket: int
    report: CaseReport


class Idle(NamedTuple):
    """It has nothing to do while just these values are undecided, unless it is given cases."""

    undecided: Undecided


class Finished:
    """It does no more for this job."""


class OutOfMemory(NamedTuple):
    technique: str


class Failed(NamedTuple):
    """A fault of our own."""

    traceback: str


class Died:
    """Said for a worker whose pipe has closed."""


Reply = Found | Refuted | Split | Worked | Idle | Finished | OutOfMemory | Failed | Died
