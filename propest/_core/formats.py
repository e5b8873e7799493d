"""Saved JSON files. Each names its format and its version."""

import json
import os
from typing import Any

from propest._core.errors import InputError

LARGEST_BYTES = 2_000_000
# A file names its format within this many bytes of its start.
_HEAD_BYTES = 100


def read_small_file(path: str | os.PathLike[str], largest: int = LARGEST_BYTES) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read(largest + 1)
    except OSError as error:
        raise InputError(f"Cannot read {os.fspath(path)}: {error.strerror}.", "path") from None


def parse(text: str | bytes, name: str, version: int, largest: int = LARGEST_BYTES) -> dict[str, Any]:
    """The file's fields, without its format and version. Every version up to this one is read."""
    if len(text) > largest:
        raise InputError(f"A {name} file has a limit of {largest // 10**6} MB.")
    try:
        saved = json.loads(text)
    except (ValueError, RecursionError):
        if name in str(text[:_HEAD_BYTES]):
            raise InputError(f"This {name} file is damaged or cut short: it is not JSON.") from None
        raise InputError(f"This is not a {name} file: it is not JSON.") from None
    if not isinstance(saved, dict) or saved.pop("format", None) != name:
        raise InputError(f"This is not a {name} file.")
    if (found := saved.pop("version", None)) not in range(1, version + 1):
        known = "version 1" if version == 1 else f"versions 1 to {version}"
        raise InputError(f"This {name} file has version {str(found)[:20]}, but this propest reads {known}.")
    return saved
