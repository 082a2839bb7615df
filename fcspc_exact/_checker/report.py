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
    _established: str  # what holds if every claim was checked
    _strict: bool = False

    @property
    def faults(self) -> list[str]:
        """The claims found false."""
        return [text for verdict, text in self._findings if verdict == "FAULT"]

    @property
    def unchecked(self) -> list[str]:
        """The claims found neither true nor false."""
        return [text for verdict, text in self._findings if verdict == "not checked"]

    @property
    def ok(self) -> bool:
        return not self.faults and not (self._strict and self.unchecked)

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        if self.faults:
            summary = "FAILED: something claimed is false or malformed."
        elif self.unchecked:
            summary = (
                f"{'FAILED' if self._strict else 'Incomplete'}: what is marked 'not checked' may be true or false."
            )
        else:
            summary = f"Verified: {self._established}."
        return "\n".join([*(f"{verdict:<11}  {text}" for verdict, text in self._findings), summary])
