"""What a verification established."""

from dataclasses import dataclass
from typing import Literal, NamedTuple


class Finding(NamedTuple):
    verdict: Literal["checked", "not checked", "FAULT"]
    text: str


@dataclass(frozen=True, repr=False)
class Report:
    """The outcome of a verification. It is true if it passed."""

    _findings: tuple[Finding, ...]
    _strict: bool = False

    @property
    def faults(self) -> list[str]:
        """The claims found false."""
        return [text for verdict, text in self._findings if verdict == "FAULT"]

    @property
    def unchecked(self) -> list[str]:
        """The claims that rest on a solver's word."""
        return [text for verdict, text in self._findings if verdict == "not checked"]

    @property
    def ok(self) -> bool:
        return not self.faults and not (self._strict and self.unchecked)

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        if self.faults:
            summary = "FAILED: something claimed is false."
        elif self.unchecked and self._strict:
            summary = "FAILED: nothing is false, but strict checking takes no solver's word."
        elif self.unchecked:
            summary = "Nothing is false, but not every lower bound was checked."
        else:
            summary = "Verified: both sides are established." if len(self._findings) > 1 else "Verified."
        return "\n".join([*(f"{verdict:<11}  {text}" for verdict, text in self._findings), summary])
