"""Bytes to text, for every file that is read."""

import codecs
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from fcspc_exact._errors import InputError
from fcspc_exact._files import PathLike, as_path

MAX_FILE_BYTES = 128 * 2**20

_BINARY = {
    (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"): "an archive or an old workbook",
    (b"\x93NUMPY", b"MATLAB 5", b"\x89HDF", b"PAR1"): "a binary array file",
    (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"): "a pickle, which is never loaded",
    (b"\x1f\x8b", b"%PDF", b"\x89PNG"): "not a text file",
}
_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
    (codecs.BOM_UTF8,): "utf-8-sig",
}


@contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Put the file's name in front of any complaint about it."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{'standard input' if path == '-' else path}: {error}") from None


def _up_to(file: Any, most: int) -> bytes:
    """In pieces, since one read would first ask for memory of the largest size."""
    pieces = []
    while most > 0 and (piece := file.read(min(most, 2**22))):
        pieces.append(piece)
        most -= len(piece)
    return b"".join(pieces)


@lru_cache(maxsize=1)
def _standard_input(stream: Any) -> bytes:
    """It can be read only once, but may be looked at twice."""
    return _up_to(stream.buffer, 2**30 + 1)


def read_bytes(path: PathLike, most: int = MAX_FILE_BYTES) -> bytes:
    """A file's content, or that of standard input for "-"."""
    too_big = InputError(f"the file is larger than the limit of {most // 2**20} MB")
    try:
        if path == "-":
            data = _standard_input(sys.stdin)
        elif as_path(path).stat().st_size > most:
            raise too_big
        else:
            with as_path(path).open("rb") as file:
                data = _up_to(file, most + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if len(data) > most:
        raise too_big
    return data


def decode(data: bytes) -> str:
    for starts, what in _BINARY.items():
        if data.startswith(starts):
            raise InputError(f"this is {what}; save it as CSV")
    encoding = next((name for marks, name in _MARKS.items() if data.startswith(marks)), None)
    if encoding is None and b"\0" in data[:200].rstrip(b"\0"):
        encoding = "utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
    # A wrong single-byte page can garble a label, but keeps different labels different.
    for candidate in [encoding] if encoding else ["utf-8", "cp1252", "latin-1"]:
        try:
            text = data.decode(candidate).rstrip("\0\x1a")
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "")
    raise InputError("this is not a text file; save it as CSV")


def read_text(path: PathLike) -> str:
    return decode(read_bytes(path))
