"""The sweep file: one result a line, only ever appended to.

A writer holds a lock, so two sweeps may share a file. It first removes the torn line that a killed writer may have
left, and takes its own line back if the disk fills. So every line but the last is always whole.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fcspc_exact._errors import InputError
from fcspc_exact._locks import locked
from fcspc_exact._results.load import is_torn, read_records
from fcspc_exact._results.record import AnyRecord, to_json

_CHUNK = 2**16


@contextmanager
def _locked(path: Path) -> Iterator[int]:
    try:
        with locked(path):
            descriptor = os.open(path, os.O_RDWR | os.O_CREAT | os.O_APPEND | getattr(os, "O_BINARY", 0), 0o666)
            try:
                yield descriptor
            finally:
                os.close(descriptor)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _read(descriptor: int, count: int, start: int) -> bytes:
    os.lseek(descriptor, start, os.SEEK_SET)
    return os.read(descriptor, count)


def stored(path: Path) -> list[AnyRecord]:
    """What the file holds. It is made if it is not there, which shows before any search that it can be written."""
    with _locked(path) as descriptor:
        if not os.fstat(descriptor).st_size:
            return []
        records, start = read_records(path), _read(descriptor, _CHUNK, 0).removeprefix(b"\xef\xbb\xbf")
        if records and (b"\0" in start[:4] or start.lstrip()[1:2] in b"\r\n"):
            raise InputError(f"cannot append to {path}: a sweep file is UTF-8 with one result a line")
        return records


def append(path: Path, record: AnyRecord) -> None:
    data = to_json(record).encode()
    with _locked(path) as descriptor:
        size, last = os.fstat(descriptor).st_size, b""
        while len(last) < size and not last.rstrip().count(b"\n"):
            last = _read(descriptor, size, max(size - 2 * len(last) - _CHUNK, 0))
        last = last[last.rstrip().rfind(b"\n") + 1 :]
        if last and is_torn(last.decode(errors="replace").rstrip()):
            size -= len(last)
            os.ftruncate(descriptor, size)
        elif last and not last.endswith(b"\n"):
            data = b"\n" + data
        try:
            while data:
                data = data[os.write(descriptor, data) :]
            os.fsync(descriptor)
        except OSError:
            with suppress(OSError):
                os.ftruncate(descriptor, size)
            raise
