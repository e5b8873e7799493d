"""The calls behind the pictures that views open on, kept for every visitor who opens the same ones."""

import gc
import sys
import threading
from collections import OrderedDict
from collections.abc import Hashable
from dataclasses import dataclass
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

from propest._core import limits
from propest.models.core.call import Call


@dataclass
class _Entry:
    """``size`` is in bytes, and is 0 until the call has ended."""

    call: Call[Any]
    size: int = 0


class Openings:
    """Past either bound, the call that was asked for longest ago goes first."""

    def __init__(self, most_calls: int, most_bytes: int) -> None:
        self._most_calls = most_calls
        self._most_bytes = most_bytes
        self._entries: OrderedDict[Hashable, _Entry] = OrderedDict()
        self._lock = threading.Lock()

    def __len__(self) -> int:
        return len(self._entries)

    def share(self, key: Hashable, call: Call[Any]) -> Call[Any]:
        """The call that is kept under this key, which is the given one if there was none."""
        with self._lock:
            entry = self._entries.setdefault(key, _Entry(call))
            self._entries.move_to_end(key)
            self._trim()
            return entry.call

    def weigh(self, key: Hashable) -> None:
        """Count the memory of a call that has ended."""
        entry = self._entries.get(key)
        if entry is None or entry.size:
            return
        entry.size = _bytes_held_by(entry.call)
        with self._lock:
            if entry.size > self._most_bytes:  # It must not push all the others out before it goes itself.
                self._entries.pop(key, None)
            self._trim()

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()

    def _trim(self) -> None:
        entries = self._entries
        while len(entries) > self._most_calls or sum(each.size for each in entries.values()) > self._most_bytes:
            entries.popitem(last=False)


def _bytes_held_by(root: object) -> int:
    """Of everything that can be reached from it, short of classes, modules and their globals."""
    found = {id(root): root}
    waiting = [root]
    while waiting:
        for part in _parts_of(waiting.pop()):
            if id(part) not in found and not isinstance(part, type | ModuleType):
                found[id(part)] = part
                waiting.append(part)
    # A pandas object would count its arrays a second time.
    return sum(sys.getsizeof(each) for each in found.values() if not type(each).__module__.startswith("pandas"))


def _parts_of(whole: object) -> list[object]:
    if isinstance(whole, FunctionType):
        return list(whole.__closure__ or ())
    if isinstance(whole, np.ndarray):
        return [whole.base]
    return gc.get_referents(whole)


OPENINGS = Openings(limits.SHARED_OPENINGS, limits.SHARED_OPENING_BYTES)
