"""How often `peaks` claims too many peaks, finds the true ones and places them, and how long it takes."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import propest as pe
from benchmarks.measuring import Figure, in_turn
from tests.smoothing.peak_shapes import SHAPES, trial

SIZES, RUNS = (15, 150, 2000, 10**6), 200
# The promise is 0.05, and the rest allows for the simulation's own error.
MOST_FALSE = 0.07


def figures(runs: int = RUNS) -> Iterator[Figure]:
    everything = []
    for name, (_, truth) in SHAPES.items():
        found = [trial(name, size, runs) for size in SIZES]
        everything += found
        yield Figure(f"{name}: too many peaks", np.mean([each.too_many for each in found]), most=MOST_FALSE)
        for size, each in zip(SIZES, found, strict=True):
            if truth > 1:
                yield Figure(f"  all {truth} are found, N = {size:,}", each.right)
    yield Figure("All shapes: too many peaks", np.mean([each.too_many for each in everything]), most=0.05)
    yield Figure("A peak's limits hold a true top", np.mean([each.held for each in everything]), least=0.95)
    yield Figure("  for the worst shape and size", min(each.held for each in everything), least=0.9)
    for at, size in enumerate(SIZES):
        misread = np.mean([each.misread for each in everything[at :: len(SIZES)]])
        yield Figure(f"Marked bins whose own slope is the other way, N = {size:,}", misread)

    for bins, size in ((100, 250), (5000, 10**9)):
        shares = np.diff(SHAPES["twins"][0](np.linspace(0, 1, bins + 1)))
        counts = np.random.default_rng(0).multinomial(size, shares / shares.sum())
        own, curve = in_turn(partial(pe.peaks, counts), partial(pe.denoise, counts))
        yield Figure(f"{bins:,} bins, N = {size:,}", 1000 * own, "ms", most=50 if bins == 100 else 1000)
        yield Figure("  over the time of the automatic curve", own / curve, "×")
