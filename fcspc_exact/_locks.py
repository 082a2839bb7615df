"""A lock on a file. It is a hidden file beside it, since on Windows a locked file cannot be read."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fcspc_exact._errors import InputError


class InUseError(InputError):
    """Another run holds the lock."""


@contextmanager
def locked(path: Path, wait: bool = True) -> Iterator[None]:
    """The lock's file is removed with it. One that a killed run has left is simply taken over."""
    from filelock import FileLock, Timeout, UnixFileLock

    target = path.resolve()
    file = target.with_name(f".{target.name}.lock")
    lock = FileLock(file, timeout=-1 if wait else 0)
    try:
        lock.acquire()
    except Timeout:
        raise InUseError(f"another run is using {path}") from None
    except OSError as error:
        raise InputError(f"cannot lock {path} with the file {file.name}: {error.strerror}") from None
    try:
        yield
    finally:
        # Only the holder may remove it; whoever waited on the removed file sees that, and locks a new one. The other
        # kinds of lock remove their own.
        if isinstance(lock, UnixFileLock):
            with suppress(OSError):
                file.unlink()
        lock.release()
