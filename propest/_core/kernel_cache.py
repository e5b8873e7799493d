"""The files of numba's disk cache, made to survive damage: one that cannot be trusted is compiled again."""

import hashlib
import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

from numba.core.caching import IndexDataCacheFile

# It stands before the checksum at the end of a file, where pickle does not look.
_SEAL = b"propest-sha256"
_DIGEST_BYTES = 32


def guard_cache(compiled: Any, callees: tuple[str, ...]) -> None:
    """Check the kernel's files from now on, and let them expire with the digests of ``callees``."""
    plain = compiled._cache._cache_file
    for name in ("_open_for_write", "_load_index", "_load_data", "_index_path", "_data_path"):
        getattr(plain, name)  # It raises here, and not in the middle of a user's call.
    checked = CheckedCacheFile.__new__(CheckedCacheFile)
    vars(checked).update(vars(plain))
    if callees:
        checked._source_stamp = (plain._source_stamp, callees)
    compiled._cache._cache_file = checked
    compiled._cache.save_overload = partial(_save_if_possible, compiled._cache.save_overload, checked._index_path)


def _save_if_possible(save: Callable[..., None], index_path: str, *compilation: object) -> None:
    """On a full or read-only disk, the kernel works all the same."""
    try:
        save(*compilation)
    except OSError:
        # The index is written first, and may now point at the code of an earlier version.
        with suppress(OSError):
            Path(index_path).unlink()


class CheckedCacheFile(IndexDataCacheFile):
    """A changed byte of machine code would still unpickle, and then crash or miscalculate. Hence the checksum."""

    @contextmanager
    def _open_for_write(self, filepath: str) -> Iterator[io.BytesIO]:
        buffer = io.BytesIO()
        yield buffer
        content = buffer.getvalue()
        with super()._open_for_write(filepath) as file:
            file.write(content + _SEAL + hashlib.sha256(content).digest())

    def _load_index(self) -> dict[object, str]:
        try:
            _check_seal(self._index_path)
            return super()._load_index()
        except Exception:  # Unpickling garbage can raise anything.
            return {}

    def _load_data(self, name: str) -> object:
        try:
            _check_seal(self._data_path(name))
            return super()._load_data(name)
        except Exception:
            return None


def _check_seal(path: str) -> None:
    """A file without a seal was written by an earlier release, or has lost its end and will not unpickle."""
    stored = Path(path).read_bytes()
    content, digest = stored[:-_DIGEST_BYTES], stored[-_DIGEST_BYTES:]
    if content.endswith(_SEAL) and hashlib.sha256(content.removesuffix(_SEAL)).digest() != digest:
        raise OSError(f"{path} is damaged.")
