"""Which code this is. Two checkouts can have one version number, so a build is known by the hash of its source."""

import hashlib
import os
from pathlib import Path

VERSION = "0.2.0"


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


def runs(build: str) -> bool:
    """Whether this process has that build's code. Some modules load late, so the files must still be the same too."""
    return build == BUILD == source_hash()
