"""Running every cell of pdfs × sample sizes × methods, piece by piece, on any executor."""

import zlib
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import nullcontext
from dataclasses import dataclass
from itertools import chain, product
from typing import TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks, limits, threads
from propest._core.errors import InputError
from propest._core.pickling import Picklable
from propest._core.progress import Progress
from propest.simulation.checkpoint import Checkpoint
from propest.simulation.cluster import dask_client, explaining_failures, result_of
from propest.simulation.contestants import Entrant, find_contestant
from propest.simulation.pdfs import PdfLike, PdfsLike, TrialPdf, trial_pdf
from propest.simulation.tally import Piece, Tally, block_size, run_piece
from propest.smoothing.goofy.settings import SHORTEST_WINDOW
from propest.smoothing.goofy.smooth import LANES

Cell = tuple[str, int, str]

# A piece takes about this long, so that a study can stop soon and show its progress often.
_PIECE_MICROSECONDS = 120_000
_PIECES_UNDER_WAY = 256

Item = TypeVar("Item")


def _listed(given: Item | Iterable[Item], name: str) -> list[Item]:
    items = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not items:
        raise InputError(f"Choose at least one of the {name}.", name)
    return items


@dataclass(frozen=True, eq=False)
class Study(Picklable):
    """Checked settings; see `propest.compare`. Methods stay as they were given, which any executor can ship."""

    pdfs: dict[str, TrialPdf]
    trials: tuple[int, ...]
    methods: dict[str, Entrant]
    runs: int
    bins: int
    seed: int
    confidence: float

    @classmethod
    def of(
        cls,
        pdfs: PdfsLike,
        trials: ArrayLike,
        methods: Entrant | Iterable[Entrant],
        runs: int,
        bins: int,
        seed: int,
        confidence: float,
    ) -> "Study":
        bins = checks.whole_number(bins, "bins", SHORTEST_WINDOW, limits.BINS)
        shapes: dict[str, TrialPdf] = {}
        given_pdfs: list[PdfLike] = _listed(pdfs, "pdfs")
        for pdf in map(trial_pdf, given_pdfs):
            if not np.array_equal(shapes.setdefault(pdf.name, pdf).proportions(bins), pdf.proportions(bins)):
                raise InputError(f"Two pdfs are named {pdf.name!r}. Name them with trial_pdf(pdf, name).", "pdfs")
        given_trials: list[object] = _listed(trials, "trials")
        sizes = np.unique(checks.whole_numbers(cast(ArrayLike, given_trials), "trials", 1))
        given_methods: list[Entrant] = _listed(methods, "methods")
        entrants = {find_contestant(method).name: method for method in given_methods}
        for method in entrants.values():
            if start := find_contestant(method).start:
                start.check_trials(sizes)
        runs, level = checks.whole_number(runs, "runs", 1, limits.RUNS), checks.confidence_level(confidence)
        return cls(shapes, tuple(map(int, sizes)), entrants, runs, bins, checks.random_seed(seed), level)

    @property
    def cells(self) -> list[Cell]:
        return list(product(self.pdfs, self.trials, self.methods))

    def microseconds(self, cell: Cell) -> float:
        """About how long one histogram takes on one core."""
        return 0.05 * self.bins + find_contestant(self.methods[cell[2]]).microseconds(cell[1], self.bins)

    @property
    def core_seconds(self) -> float:
        return sum(self.runs * self.microseconds(cell) / 1e6 + 0.002 for cell in self.cells)

    def key(self, cell: Cell) -> str:
        truth = zlib.crc32(self.pdfs[cell[0]].proportions(self.bins).round(9).tobytes())
        return repr((*cell, truth, self.runs, self.bins, self.seed, self.confidence))

    def pieces(self, cell: Cell) -> Iterator[tuple[Cell, Piece]]:
        pdf, trials, method = cell
        size = block_size(self.bins)
        at_once = int(np.clip(_PIECE_MICROSECONDS / self.microseconds(cell), 1, size))
        if at_once >= LANES:  # The smoother works on whole groups of lanes.
            at_once -= at_once % LANES
        settings = self.bins, self.confidence, self.seed
        for block, first in enumerate(range(0, self.runs, size)):
            for rows in threads.slices(min(size, self.runs - first), at_once):
                yield cell, Piece(self.pdfs[pdf], trials, self.methods[method], *settings, block, rows)


def _in_turn(streams: list[Iterator[tuple[Cell, Piece]]]) -> Iterator[tuple[Cell, Piece]]:
    waiting = deque(streams)
    while waiting:
        stream = waiting.popleft()
        if item := next(stream, None):
            waiting.append(stream)
            yield item


def _results(pieces: Iterable[tuple[Cell, Piece]], executor: Executor | None) -> Iterator[tuple[Cell, Piece, Tally]]:
    """In the order given, whichever ends first, so that sums never depend on the executor."""
    if executor is None and threads.usable_cores() == 1:
        yield from ((cell, piece, run_piece(piece)) for cell, piece in pieces)
        return
    client = dask_client(executor)
    under_way: deque[tuple[Cell, Piece, Future]] = deque()
    with explaining_failures(client), nullcontext(executor) if executor is not None else threads.worker_pool() as pool:
        try:
            for cell, piece in pieces:
                under_way.append((cell, piece, pool.submit(run_piece, piece)))
                while under_way and (len(under_way) >= _PIECES_UNDER_WAY or under_way[0][2].done()):
                    yield *under_way[0][:2], result_of(under_way.popleft()[2], client)
            while under_way:
                yield *under_way[0][:2], result_of(under_way.popleft()[2], client)
        finally:
            for _, _, future in under_way:
                future.cancel()


def study_steps(
    study: Study, executor: Executor | None = None, checkpoint: Checkpoint | None = None
) -> Iterator[Progress[dict[Cell, Tally]]]:
    """All cells sharpen together; but with a checkpoint, one is finished after the other."""
    cost = {cell: study.microseconds(cell) for cell in study.cells}
    tallies = {cell: found for cell in cost if checkpoint and (found := checkpoint.find(study.key(cell)))}
    left = {cell: study.runs for cell in cost if cell not in tallies}
    total = sum(cost.values()) * study.runs
    remaining = sum(cost[cell] for cell in left) * study.runs
    streams = [study.pieces(cell) for cell in left]
    pieces = chain.from_iterable(streams) if checkpoint else _in_turn(streams)
    for cell, piece, tally in _results(pieces, executor):
        tallies[cell] = tallies[cell] + tally if cell in tallies else tally
        left[cell] -= piece.rows.stop - piece.rows.start
        remaining -= cost[cell] * (piece.rows.stop - piece.rows.start)
        if checkpoint and not left[cell]:
            checkpoint.record(study.key(cell), tallies[cell])
        yield Progress(min(1 - remaining / total, 0.9999), dict(tallies))
    yield Progress(1.0, tallies)
