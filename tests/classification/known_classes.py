"""Pairs of classes with known densities, for the tests and the benchmarks."""

import numpy as np
from scipy import special, stats

import propest as pe

PROBLEMS = {
    "one shift": [(stats.norm(), stats.norm(1.5))],
    "three features": [
        (stats.norm(), stats.norm(1)),
        (stats.norm(), stats.norm(0, 2)),
        (stats.gamma(2), stats.gamma(4)),
    ],
    "edges": [(stats.beta(2, 4), stats.beta(4, 2)), (stats.expon(), stats.expon(scale=2))],
}


def draw(pairs, size, rng):
    labels = rng.integers(0, 2, size)
    return np.column_stack(
        [np.where(labels, b.rvs(size, random_state=rng), a.rvs(size, random_state=rng)) for a, b in pairs]
    ), labels


def scores(pairs, runs, seed):
    """The Bayes rate, the accuracy, that among decided cases, and the coverage of P_o ± 2σ."""
    rng, figures = np.random.default_rng(seed), []
    for _ in range(runs):
        cases, labels = draw(pairs, 1000, rng)
        truth = special.expit(sum(b.logpdf(x) - a.logpdf(x) for x, (a, b) in zip(cases.T, pairs, strict=True)))
        found = pe.fit_classifier(*draw(pairs, 400, rng)).predict(cases)
        right, covered = found.label == labels, np.abs(found.probability - truth) <= 2 * found.sigma
        figures.append([np.mean((truth > 0.5) == labels), right.mean(), right[found.decided].mean(), covered.mean()])
    return np.mean(figures, axis=0)
