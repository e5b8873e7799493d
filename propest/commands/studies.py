"""What the compare and calibrate commands share: where the work runs, and resuming it."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from propest.commands import common
from propest.errors import InputError
from propest.simulation.calibrate import PAPER_TRIALS
from propest.simulation.checkpoint import Checkpoint
from propest.simulation.pdfs import PAPER_PDFS


def add_study_arguments(parser: ArgumentParser, runs: int, default_format: str) -> None:
    parser.add_argument("--pdfs", nargs="+", default=PAPER_PDFS, metavar="PDF", help="default: the paper's six")
    parser.add_argument(
        "--trials", type=int, nargs="+", default=PAPER_TRIALS, metavar="N", help="default: the paper's 16"
    )
    parser.add_argument("--runs", type=int, default=runs, help="histograms in each cell (default: %(default)s)")
    parser.add_argument("--bins", type=int, default=100, help="default: %(default)s")
    parser.add_argument("--seed", type=int, default=0, help="default: %(default)s")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler; needs the cluster extra")
    parser.add_argument("--format", choices=("csv", "json"), help=f"default: by --out's ending, else {default_format}")
    common.add_out(parser, "FILE", "; the same command resumes an interrupted study")
    parser.set_defaults(default_format=default_format)


def wants_json(options: Namespace) -> bool:
    ending = (options.out or "").lower().rpartition(".")[2]
    return (options.format or (ending if ending in ("csv", "json") else options.default_format)) == "json"


@contextmanager
def workers(address: str | None) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'A scheduler needs Dask. In the checkout, run: pip install ".[cluster]"', "scheduler"
        ) from None
    try:
        client = Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot reach the Dask scheduler at {address}: {error}", "scheduler") from None
    with client:
        yield client.get_executor(pure=False)


@contextmanager
def resumable(out: str | None) -> Iterator[Checkpoint | None]:
    """Keeps finished cells beside the output until that has been written."""
    common.check_writable(out)
    checkpoint = None if out is None else Checkpoint(f"{out}.partial")
    yield checkpoint
    if checkpoint is not None:
        common.print_notes([f"Resumed with {checkpoint.reused} finished cell(s)."] * bool(checkpoint.reused))
        checkpoint.path.unlink()
