"""Opens every page and runs every kernel once at the start, so that no visitor waits for either.

Compiling holds the GIL for many seconds, so a process of low priority does that first, and fills numba's cache.
"""

import asyncio
import contextlib
import importlib
import os
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Awaitable, Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor

from dashboards.pages import PAGES, page_type
from propest._core import threads
from propest._core.progress import Result

_LOW_PRIORITY = 10
# Between two pages, visitors have the server to themselves.
_PAUSE_SECONDS = 0.5


class _Errands:
    """A scheduler that only takes note of the work."""

    stretch_seconds = 2.0

    def __init__(self) -> None:
        self.waiting: deque[Callable[[Executor], Awaitable[None]]] = deque()

    def __call__(self, work: Callable[[], Result], then: Callable[[Result], None], heavy: bool) -> None:
        async def errand(pool: Executor) -> None:
            then(await asyncio.wrap_future(pool.submit(work)))

        self.waiting.append(errand)


def _beside_the_loop() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(1, "propest-warm-up", initializer=threads.mark_as_worker)


def run_every_kernel() -> None:
    from dashboards.serving.rehearsal import small_calls

    for call in small_calls():
        call()


async def open_page(name: str) -> None:
    """As in a session, the views live on the event loop and the work runs beside it."""
    errands = _Errands()
    with _beside_the_loop() as pool:
        kind = await asyncio.wrap_future(pool.submit(page_type, name))
        page = kind(kind.model_type(scheduler=errands))
        while errands.waiting:
            await errands.waiting.popleft()(pool)
    page.model.close()


def start_compiling() -> "subprocess.Popen[bytes]":
    """The process ends with the server, whose end closes its input."""
    compiler = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        bufsize=0,
        stderr=subprocess.DEVNULL,  # Any fault recurs in the server, which logs it.
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
    )
    if hasattr(os, "setpriority"):
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, compiler.pid, _LOW_PRIORITY)
    return compiler


async def open_pages_after(compiler: "subprocess.Popen[bytes]") -> None:
    compiled: Future[None] = Future()

    def wait() -> None:
        # Only its parent can wait for a process, but every worker can see its output close.
        if compiler.stdout is not None:
            compiler.stdout.read()
        compiler.poll()
        compiled.set_result(None)

    threading.Thread(target=wait, daemon=True).start()
    await asyncio.wrap_future(compiled)
    for name in PAGES:
        await open_page(name)
        await asyncio.sleep(_PAUSE_SECONDS)
    with _beside_the_loop() as pool:
        await asyncio.wrap_future(pool.submit(run_every_kernel))
    # The first heat map would otherwise import it on the event loop, where every visitor waits for it.
    await asyncio.to_thread(importlib.import_module, "holoviews.plotting.bokeh")
    print(f"Every page is ready in process {os.getpid()}.", flush=True)


def _exit_with_the_server() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


if __name__ == "__main__":
    threading.Thread(target=_exit_with_the_server, daemon=True).start()
    for page_name in PAGES:
        asyncio.run(open_page(page_name))
    run_every_kernel()
