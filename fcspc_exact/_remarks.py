"""Standard error, for progress and warnings. That it is closed, full or gone must not cost a search its result."""

import sys
from contextlib import suppress


class Remarks:
    """As much of a file as Rich needs. It keeps the stream that it was made with, since Rich puts in one of its own."""

    def __init__(self) -> None:
        self._stream = sys.stderr
        self.encoding = getattr(self._stream, "encoding", None) or "ascii"

    def write(self, text: str) -> None:
        with suppress(OSError):
            if self._stream is not None:
                self._stream.write(text)
                self._stream.flush()

    def flush(self) -> None:
        """Each write has done so."""

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()
