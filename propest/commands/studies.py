"""What the compare and calibrate commands share: their arguments, where the work runs, and resuming it."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Literal, get_args

from propest._core.errors import InputError
from propest.commands import arguments, output
from propest.io.export import to_csv
from propest.simulation.calibrate import PAPER_TRIALS
from propest.simulation.checkpoint import Checkpoint
from propest.simulation.cluster import check_cluster
from propest.simulation.comparison import Comparison
from propest.simulation.pdfs import PAPER_PDFS
from propest.smoothing.bands.calibration import Calibration

Format = Literal["csv", "json"]
FORMATS = get_args(Format)
# A scheduler that is up answers at once. Dask would wait half a minute for a mistyped address.
_CONNECT_SECONDS = 10


def add_study_arguments(parser: ArgumentParser, runs: int, default_format: Format) -> None:
    parser.add_argument("--pdfs", nargs="+", default=PAPER_PDFS, metavar="PDF", help="default: the paper's six")
    parser.add_argument(
        "--trials", type=int, nargs="+", default=PAPER_TRIALS, metavar="N", help="default: the paper's 16"
    )
    parser.add_argument("--runs", type=int, default=runs, help="histograms in each cell (default: %(default)s)")
    parser.add_argument("--bins", type=int, default=100, help="default: %(default)s")
    parser.add_argument("--seed", type=int, default=0, help="default: %(default)s")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler; needs the cluster extra")
    parser.add_argument("--format", choices=FORMATS, help=f"default: by --out's ending, else {default_format}")
    arguments.add_out(parser, "FILE", "; the same command resumes an interrupted study")
    parser.set_defaults(default_format=default_format)


def write_result(result: Comparison | Calibration, options: Namespace) -> None:
    text = result.to_json() if _chosen_format(options) == "json" else to_csv(result.to_frame())
    output.write(text, options.out)


def _chosen_format(options: Namespace) -> str:
    """That of the flag, or else of the output's ending, or else the command's own."""
    if options.format is not None:
        return options.format
    _, _, ending = (options.out or "").lower().rpartition(".")
    return ending if ending in FORMATS else options.default_format


@contextmanager
def workers(address: str | None) -> Iterator[Executor | None]:
    """The workers of a Dask scheduler, or without an address None, for this machine's threads."""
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
        client = Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot reach the Dask scheduler at {address}: {error}", "scheduler") from None
    with client:
        check_cluster(client)  # Before a progress bar is drawn.
        yield client.get_executor(pure=False)


@contextmanager
def resumable(out: str | None) -> Iterator[Checkpoint | None]:
    """Keeps finished cells beside the output until that has been written."""
    output.check_writable(out)
    if out is None:
        yield None
        return
    checkpoint = Checkpoint(f"{out}.partial")
    yield checkpoint  # An error leaves from here, and so leaves the file for the next run.
    if checkpoint.reused:
        output.print_notes([f"Resumed with {checkpoint.reused} finished cell(s)."])
    checkpoint.path.unlink()
