"""Saying why a Dask cluster cannot run a study, where Dask would wait for ever or raise from its depths."""

import pkgutil
import sys
from collections.abc import Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from propest._core.errors import InputError

Result = TypeVar("Result")

# Long enough for a worker that has just been started, or restarted, to join.
PATIENCE_SECONDS = 15.0
# Resolved by a function of the standard library, which a process without propest can still unpickle.
_PROBE = "propest:__version__"


def dask_client(executor: Executor | None) -> Any:
    """The client behind a Dask executor, or None for any other."""
    distributed = sys.modules.get("distributed")
    client = getattr(executor, "_client", executor)
    return client if distributed and isinstance(client, distributed.Client) else None


def check_cluster(client: Any) -> None:
    """Raise `InputError` unless there are workers, and they and the scheduler can import propest."""
    if client.status != "running":
        raise InputError("The connection to the Dask scheduler is closed.", "executor")
    scheduler = f"The Dask scheduler at {client.scheduler.address}"
    try:
        client.run_on_scheduler(pkgutil.resolve_name, _PROBE)
        if not _will_get_workers(client.cluster):
            client.wait_for_workers(1, timeout=PATIENCE_SECONDS)
        answers = client.run(pkgutil.resolve_name, _PROBE, on_error="return")
    except ImportError as error:
        raise InputError(f"{scheduler} cannot import propest ({error}), so install it there too.", "executor") from None
    except TimeoutError:
        raise InputError(f"{scheduler} has no workers, so start one and try again.", "executor") from None
    except OSError:
        raise InputError(f"{scheduler} no longer answers.", "executor") from None

    lacking = {address: answer for address, answer in answers.items() if isinstance(answer, ImportError)}
    if lacking:
        address = min(lacking)
        raise InputError(
            f"The Dask worker at {address} cannot import propest ({lacking[address]}), so install it on every worker.",
            "executor",
        )


def _will_get_workers(cluster: Any) -> bool:
    """An adaptive cluster starts workers only once it has tasks, and a job queue may hold them back for hours."""
    return bool(getattr(cluster, "_adaptive", None) or getattr(cluster, "plan", None))


@contextmanager
def explaining_failures(client: Any) -> Iterator[None]:
    """Check the cluster first, and again if the work fails, since workers come and go in mid-run."""
    if client is None:
        yield
        return
    check_cluster(client)
    try:
        yield
    except InputError:
        raise
    except Exception:
        check_cluster(client)
        raise


def result_of(future: "Future[Result]", client: Any) -> Result:
    """While a result is late, make sure that someone is left to compute it."""
    while client is not None and not future.done():
        with suppress(TimeoutError):
            return future.result(timeout=PATIENCE_SECONDS)
        check_cluster(client)
    return future.result()
