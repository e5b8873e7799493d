"""Gives the memory of a visitor's data back to the system, which the allocators would otherwise keep for later."""

import ctypes
import gc
import os
import sys

from tornado.ioloop import IOLoop

# By then the session's last references are gone, and so is the work that was under way.
_DELAY_SECONDS = 3


def use_one_allocator() -> None:
    """Call this before pandas is imported. Arrow's own allocator keeps what each thread has once used."""
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")


def give_back_soon() -> None:
    loop = IOLoop.current()
    loop.call_later(_DELAY_SECONDS, loop.run_in_executor, None, give_back)


def give_back() -> None:
    gc.collect()
    if (arrow := sys.modules.get("pyarrow")) is not None:  # Under `panel serve`, it has its own allocator.
        arrow.default_memory_pool().release_unused()
    # Only the GNU C library has this call. Others return large blocks of their own accord.
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
