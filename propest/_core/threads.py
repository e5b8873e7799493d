"""Spreading nogil kernels over the machine's cores."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

_this_thread = threading.local()


def mark_as_worker() -> None:
    """Keep this thread's work on this thread, because its pool already fills the cores."""
    _this_thread.is_worker = True


@contextmanager
def on_this_thread() -> Iterator[None]:
    """The same for a while, in a thread that belongs to somebody else's pool."""
    was_worker = usable_cores() == 1
    _this_thread.is_worker = True
    try:
        yield
    finally:
        _this_thread.is_worker = was_worker


def usable_cores() -> int:
    return 1 if getattr(_this_thread, "is_worker", False) else CORES


def worker_pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(usable_cores(), "propest", initializer=mark_as_worker)


def thread_map(function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    if len(items) < 2 or usable_cores() == 1:
        return [function(item) for item in items]
    with worker_pool() as pool:
        return list(pool.map(function, items))


def slices(length: int, size: int) -> list[slice]:
    return [slice(start, min(start + size, length)) for start in range(0, length, size)]
