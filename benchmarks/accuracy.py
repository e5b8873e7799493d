"""How close the de-noisers come to known shapes, and how often their bands hold them."""

from collections.abc import Callable, Iterator
from itertools import product

import numpy as np
import pandas as pd
from scipy import stats

import propest as pe
from benchmarks.measuring import Figure
from benchmarks.rivals import FROM_COUNTS
from propest.simulation.pdfs import PDFS, TrialPdf
from propest.simulation.scores import signal_to_noise
from propest.smoothing import series
from propest.smoothing.goofy.settings import GoofySettings
from tests.classification.known_classes import PROBLEMS, scores

SHAPES = {
    **PDFS,
    "t(3)": stats.t(3),
    "lognormal": stats.lognorm(0.7),
    "half-normal": stats.halfnorm(),
    "steps": stats.rv_histogram(([2, 5, 1], [0, 1, 2.2, 3]), density=True),
    "kurtotic": "mixture(2,0,1; 1,0,0.1)",
    "skewed bimodal": "mixture(3,0,1; 1,1.5,0.333)",
}
TRIALS, RUNS = (40, 200, 1600, 12_800), 40
RIVALS, OURS = ("kde-sj", "kde-silverman", "loess"), ("auto", "tuned", "goofy")


def _scores_of(rival: Callable[[np.ndarray], np.ndarray], pdfs: list[TrialPdf]) -> dict[tuple[str, int], float]:
    """On samples of its own, since `compare` runs only the library's methods."""
    rng, scores = np.random.default_rng(7), {}
    for pdf, trials in product(pdfs, TRIALS):
        truth = pdf.proportions()
        curves = rival(rng.multinomial(trials, truth, RUNS).astype(float))
        scores[pdf.name, trials] = signal_to_noise(curves / curves.sum(axis=1, keepdims=True), truth).mean()
    return scores


def _denoisers() -> Iterator[Figure]:
    pdfs = [pe.trial_pdf(shape, name) for name, shape in SHAPES.items()]
    cells = pe.compare(pdfs, TRIALS, [*OURS, *RIVALS], RUNS, seed=7).to_frame().set_index(["pdf", "trials"])
    sn, coverage = (cells.pivot(columns="method", values=column) for column in ("sn", "coverage"))
    for name, rival in FROM_COUNTS.items():
        sn[name] = pd.Series(_scores_of(rival, pdfs))
    for method in OURS:
        gain = sn[method] / sn[[*RIVALS, *FROM_COUNTS]].max(axis=1)
        yield Figure(f"{method}: S/N over the best rival's, geometric mean of {gain.size} cells", stats.gmean(gain))
        yield Figure("  cells won", np.sum(gain > 1))
        for (pdf, trials), value in gain.nsmallest(3).items():
            yield Figure(f"  at worst: {pdf} at N = {trials}", value)
        yield Figure("  the 95% band's mean coverage", coverage[method].mean())
        for (pdf, trials), value in coverage[method].nsmallest(2).items():
            yield Figure(f"  at worst: {pdf} at N = {trials}", value)
    yield Figure("tuned over goofy: claw at N = 12800", (sn.tuned / sn.goofy)["claw", 12_800], "×", least=2)

    rng, held = np.random.default_rng(7), []
    for truth in (pdf.proportions() for pdf in pdfs):
        band = pe.denoise(np.vstack([rng.multinomial(size, truth, RUNS) for size in TRIALS]), simultaneous=True)
        held.append(np.all((band.lower <= truth) & (truth <= band.upper), axis=1).reshape(-1, RUNS).mean(axis=1))
    yield Figure("auto: its simultaneous 95% band holds the whole curve, mean", np.mean(held))
    yield Figure("  median cell", np.median(held))


def _sharp_features() -> Iterator[Figure]:
    settings, x = GoofySettings(), np.arange(500.0)
    for noise in (0.03, 0.1, 0.3):
        truth, rows = series.sawtooth(x.size, 0, 0)[0], [series.sawtooth(x.size, noise, seed)[1] for seed in range(100)]
        for name, curves in {
            "GOOFY-loess": pe.smooth(rows),
            "LOESS": np.array([series.matched_loess(y, x, settings)[0] for y in rows]),
            "Savitzky-Golay": np.array([series.matched_savitzky_golay(y, settings)[0] for y in rows]),
        }.items():
            yield Figure(f"Sawtooth with noise {noise}, {name}: height kept at the tips", curves[:, 80::100].mean())
            yield Figure("  RMS error", np.sqrt(np.mean((curves - truth) ** 2)))


def _classifier() -> Iterator[Figure]:
    for name, pairs in PROBLEMS.items():
        bayes, accuracy, among_decided, coverage = scores(pairs, 100, 7)
        yield Figure(f"Classifier, {name}: the Bayes rate", bayes)
        yield Figure("  accuracy from 400 cases", accuracy, least=round(bayes - 0.03, 3))
        yield Figure("  among decided cases", among_decided, least=round(accuracy, 3))
        yield Figure("  P_o ± 2σ holds the true probability", coverage, least=0.93)
        yield Figure("  the same, ignoring dependence", scores(pairs, 100, 7, "ignore")[3], least=0.93)


def figures() -> Iterator[Figure]:
    yield from _denoisers()
    yield from _sharp_features()
    yield from _classifier()
