"""Output files appear whole or not at all."""

import os
import secrets
from pathlib import Path

from fcspc_exact._errors import InputError, brief

PathLike = str | os.PathLike[str]


def as_path(path: PathLike, folder: Path = Path()) -> Path:
    """A user's path, which the system can at least look up. A relative one starts from `folder`."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise InputError(f"expected the path of a file, not {brief(path)}")
    # Path would drop the "./" of "./~m.csv", and then fail to find that user's home.
    found = folder / os.path.expanduser(path)  # noqa: PTH111
    try:
        found.stat()
    except (FileNotFoundError, NotADirectoryError):
        pass
    except (OSError, ValueError) as error:  # a loop of links, a name that is too long, a folder that is shut
        raise InputError(f"cannot use the path {path}: {getattr(error, 'strerror', error)}") from None
    return found.absolute() if str(found).startswith("~") else found  # so that it is never expanded later


def _scratch(target: Path) -> Path:
    return target.with_name(f".fcspc-{secrets.token_hex(6)}.tmp")


def _cannot_write(path: PathLike, error: OSError) -> InputError:
    return InputError(f"cannot write {path}: {error.strerror or error}")


def check_output(path: PathLike) -> None:
    """Fail now, and not after a search, if this file cannot be written."""
    target = as_path(path)
    try:
        if target.is_dir() or os.fspath(path).endswith((os.sep, "/")):
            raise InputError(f"cannot write {path}: it is a folder")
        if target.is_file() or not target.exists():
            scratch = _scratch(target.resolve())
            scratch.touch()
            scratch.unlink()
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"cannot write {path}: permission denied")
    except OSError as error:
        raise _cannot_write(path, error) from None


def make_folder(path: PathLike) -> Path:
    try:
        as_path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {path}: {error.strerror}") from None
    return as_path(path)


def write_file(path: PathLike, content: str | bytes) -> None:
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    target = as_path(path)
    try:
        if target.exists() and not target.is_file():  # a device or a pipe must not be replaced
            target.write_bytes(data)
            return
        scratch = _scratch(target := target.resolve())
        try:
            with scratch.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                scratch.chmod(target.stat().st_mode)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise _cannot_write(path, error) from None
