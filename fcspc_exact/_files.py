"""Output files appear whole or not at all."""

import os
import secrets
from pathlib import Path

from fcspc_exact._errors import InputError, brief

PathLike = str | os.PathLike[str]


def as_path(path: PathLike) -> Path:
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise InputError(f"expected the path of a file, not {brief(path)}")
    return Path(path).expanduser()


def _scratch(target: Path) -> Path:
    return target.with_name(f".fcspc-{secrets.token_hex(6)}.tmp")


def lock_path(path: Path) -> Path:
    """A lock has a file of its own, since on Windows a locked file cannot be read."""
    return (target := path.resolve()).with_name(f".{target.name}.lock")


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
