"""One piece of a Monte-Carlo study, and the sums that pieces add up to."""

import zlib
from dataclasses import dataclass

import numpy as np

from propest._core import threads
from propest._core.checks import Floats
from propest._core.pickling import Picklable
from propest.simulation import kde
from propest.simulation.contestants import Entrant, find_contestant
from propest.simulation.pdfs import TrialPdf
from propest.simulation.scores import signal_to_noise

EXAMPLES = 2
# The rows of a tally's sums for each bin. VARIANCE_SHAPE is p(1 − p), and SIGMA_SHAPE its root, as in Eq. 9.
ESTIMATE, SQUARED_ERROR, COVERED, WIDTH, SIGMA_SHAPE, VARIANCE_SHAPE = range(6)


def block_size(bins: int) -> int:
    """How many histograms share a random stream."""
    return max(25_600 // bins // 32 * 32, 8)


@dataclass(frozen=True, eq=False)
class Tally(Picklable):
    """``examples`` holds the counts, estimate, lower and upper limit of the first runs."""

    runs: int
    sn: float
    sn_squared: float
    sums: Floats
    examples: Floats

    def __add__(self, later: "Tally") -> "Tally":
        examples = np.concatenate([self.examples, later.examples])[:EXAMPLES]
        return Tally(
            self.runs + later.runs,
            self.sn + later.sn,
            self.sn_squared + later.sn_squared,
            self.sums + later.sums,
            examples,
        )


@dataclass(frozen=True, eq=False)
class Piece:
    """Some of one block's histograms. They depend on the seed, the pdf's name, N and the block, and on nothing else."""

    pdf: TrialPdf
    trials: int
    method: Entrant
    bins: int
    confidence: float
    seed: int
    block: int
    rows: slice


def run_piece(piece: Piece) -> Tally:
    generator = np.random.default_rng([piece.seed, zlib.crc32(piece.pdf.name.encode()), piece.trials, piece.block])
    truth, contestant = piece.pdf.proportions(piece.bins), find_contestant(piece.method)
    block = generator.multinomial(piece.trials, truth, block_size(piece.bins)).astype(np.float64)
    chosen = np.arange(len(block))[piece.rows]
    if contestant.start is not None:
        chosen = chosen[contestant.start.accepts(block[chosen])]
    if not len(rows := block[chosen]):
        return Tally(0, 0.0, 0.0, np.zeros((6, piece.bins)), np.empty((0, 4, piece.bins)))
    with threads.on_this_thread():
        estimate, *band = contestant.estimate(
            rows, piece.confidence, lambda: kde.observations(block, piece.pdf, generator)[chosen]
        )
    if band:
        lower, upper = band
        covered = (lower <= truth) & (truth <= upper)
    else:
        lower = upper = covered = np.full(rows.shape, np.nan)
    sn = signal_to_noise(estimate, truth)
    squared_error = (estimate - truth) ** 2
    shape = np.maximum(estimate * (1 - estimate), 0)
    per_run = (estimate, squared_error, covered, upper - lower, np.sqrt(shape), shape)
    sums = [each.sum(axis=0) for each in per_run]
    examples = np.stack([each[:EXAMPLES] for each in (rows, estimate, lower, upper)], axis=1)
    return Tally(len(rows), float(sn.sum()), float(np.sum(sn * sn)), np.array(sums), examples)
