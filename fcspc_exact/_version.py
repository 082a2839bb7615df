"""Which code this is. Two checkouts can have one version number, so a build is known by the hash of its source."""

import hashlib
import os
import sys
from functools import cache
from pathlib import Path

VERSION = "0.4.0"


def source_hash(folder: Path = Path(__file__).parent) -> str:
    """Of the Python files in and below a folder, as they are now. Git may have changed their line ends."""
    digest = hashlib.sha256()
    for place, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__pycache__")))
        for name in sorted(name for name in names if name.endswith(".py") and not name.startswith(".")):
            source = Path(place, name).read_bytes().replace(b"\r\n", b"\n")
            digest.update(f"{name} {len(source)}\n".encode() + source)
    return digest.hexdigest()[:16]


BUILD = source_hash()  # as this process loaded it


def is_one_build() -> bool:
    """Whether all that this process has loaded is from BUILD. A module that loads after an update would not be."""
    return _files_are_unchanged(sum(name.startswith("fcspc_exact.") for name in list(sys.modules)))


@cache
def _files_are_unchanged(modules_loaded: int) -> bool:
    """The argument makes it look again whenever more has been loaded."""
    return source_hash() == BUILD
