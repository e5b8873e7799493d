"""Densities with known peaks, and what `peaks` makes of samples from them. The benchmarks use them too."""

from typing import NamedTuple

import numpy as np
from scipy import stats

import propest as pe


def mixture(*parts):
    """Each part is a weight, a mean and a deviation, on an axis from 0 to 1."""
    return lambda x: sum(weight * stats.norm.cdf(x, mean, spread) for weight, mean, spread in parts)


# Each shape's distribution function, and how many peaks it has.
SHAPES = {
    "normal": (mixture((1, 0.5, 0.15)), 1),
    "uniform": (lambda x: x, 1),
    "exponential": (stats.expon(0, 0.15).cdf, 1),
    "cauchy": (stats.cauchy(0.5, 0.03).cdf, 1),
    "log-normal": (stats.lognorm(0.8, 0, 0.12).cdf, 1),
    "shoulder": (mixture((0.7, 0.4, 0.1), (0.3, 0.62, 0.1)), 1),
    "J": (stats.beta(0.5, 1).cdf, 1),
    "ramp": (lambda x: np.minimum(x / 0.8, 1) ** 2, 1),
    "peak on a plain": (lambda x: 0.7 * x + 0.3 * stats.norm.cdf(x, 0.3, 0.04), 1),
    "stairs": (lambda x: np.interp(x, [0, 0.3, 0.6, 1], [0, 0.55, 0.85, 1]), 1),
    "U": (stats.beta(0.5, 0.5).cdf, 2),
    "twins": (mixture((0.5, 0.34, 0.11), (0.5, 0.66, 0.11)), 2),
    "small and far": (mixture((0.95, 0.33, 0.1), (0.05, 0.85, 0.05)), 2),
    "two blocks": (lambda x: np.interp(x, [0, 0.4, 0.6, 1], [0, 0.47, 0.53, 1]), 2),
    "three": (mixture((0.4, 0.2, 0.07), (0.35, 0.5, 0.07), (0.25, 0.8, 0.07)), 3),
    "claw": (mixture((0.5, 0.5, 0.16), *((0.1, mean, 0.016) for mean in (0.34, 0.42, 0.5, 0.58, 0.66))), 5),
}


class Outcome(NamedTuple):
    """Shares of the samples, but for ``held``, a share of the peaks, and ``misread``, of the bins with a slope."""

    too_many: float
    right: float
    held: float
    misread: float


def trial(name, trials, runs, edges=None):
    """``held`` is how often a peak's limits hold a true top, and ``misread`` how often the strip has the wrong sign."""
    cdf, truth = SHAPES[name]
    edges = np.linspace(0, 1, 101) if edges is None else edges
    shares = np.diff(cdf(edges))
    density = np.round(shares / np.diff(edges), 9)
    around = np.pad(density, 1)
    is_top = (density >= around[:-2]) & (density >= around[2:]) & (density > 0)
    slope = np.sign(np.gradient(density))
    counts, held, misread, painted = [], [], 0, 0
    for row in np.random.default_rng([trials, *name.encode()]).multinomial(trials, shares / shares.sum(), runs):
        found = pe.peaks(pe.Histogram(row, edges))
        counts.append(found.count)
        for lower, upper in zip(found.lower, found.upper, strict=True):
            held.append(is_top[(edges[1:] > lower) & (edges[:-1] < upper)].any())
        misread += np.sum(found.slopes * slope < 0)
        painted += np.count_nonzero(found.slopes)
    counts = np.array(counts)
    return Outcome(np.mean(counts > truth), np.mean(counts == truth), np.mean(held), misread / max(painted, 1))
