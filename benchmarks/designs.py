"""The coverage of a survey's limits, by simulation, and their speed on a million rows."""

from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np
import pandas as pd

import propest as pe
from benchmarks.measuring import Figure, in_turn
from propest.contrasts.measures import Cells, Measure
from propest.contrasts.registry import MEASURES
from propest.designs.survey import CONTRAST_METHODS, INTERVAL_METHODS
from propest.designs.survey_design import SurveyDesign
from propest.designs.survey_moments import Moments, joint_spread, moments_of
from propest.designs.survey_two_groups import TwoGroups

RUNS, CLUSTERS, MEAN_SIZE = 4000, 30, 20
# The coefficients of variation of the clusters' sizes, and of their weights.
SIZE_SPREAD, WEIGHT_SPREAD = 0.5, 0.3
PROPORTIONS = (0.02, 0.05, 0.1, 0.2, 0.5)
CORRELATIONS = (0.01, 0.05)
HARD_CORRELATION = 0.2
TAIL = 0.025
LEAST_COVERAGE = 0.93
ROWS = 10**6


def simulated(
    generator: np.random.Generator, p1: float, p2: float, correlation: float, shared: bool
) -> tuple[SurveyDesign, Moments, Moments]:
    """Every run at once, as a stratum of one design. The groups share each cluster, or have half of them each."""
    shape = (RUNS, CLUSTERS)
    sizes = 1 + generator.poisson((MEAN_SIZE - 1) * generator.gamma(SIZE_SPREAD**-2, SIZE_SPREAD**2, shape))
    weights = generator.gamma(WEIGHT_SPREAD**-2, WEIGHT_SPREAD**2, shape)
    sizes1 = generator.binomial(sizes, 0.5) if shared else sizes * (np.arange(CLUSTERS) % 2)
    sizes2 = sizes - sizes1

    # Each cluster's proportion is drawn from a beta distribution, and the second group's is a fixed part of it.
    concentration = 1 / correlation - 1
    rates = generator.beta(p1 * concentration, (1 - p1) * concentration, shape)
    successes1, successes2 = generator.binomial(sizes1, rates), generator.binomial(sizes2, rates * p2 / p1)

    cases = np.stack([successes1, sizes1 - successes1, successes2, sizes2 - successes2])
    cell, run, cluster = (index.ravel() for index in np.indices(cases.shape))
    design = SurveyDesign.of(cases.size, weights[run, cluster], run, cluster, cases.ravel())
    first, second = (moments_of(design, cell % 2 == 0, np.where(cell // 2 == side, run, -1), RUNS) for side in (0, 1))
    return design, first, second


def covered(limits: tuple[np.ndarray, np.ndarray], truth: float) -> float:
    lower, upper = limits
    return float(np.mean((lower <= truth) & (truth <= upper)))


def coverages(correlations: tuple[float, ...]) -> pd.DataFrame:
    """A row for each setting, and a column for each method."""
    generator = np.random.default_rng(0)
    found = []
    for p, correlation, shared, part in product(PROPORTIONS, correlations, (True, False), (1, 0.5)):
        design, first, second = simulated(generator, p, part * p, correlation, shared)
        between, freedom = joint_spread(design, first, second)
        pair = TwoGroups(first.summary, second.summary, between, freedom - 1)
        row = {}
        if shared:  # Then the first group has all the clusters.
            row |= {name: covered(limits(first.summary, TAIL), p) for name, limits in INTERVAL_METHODS.items()}
        for (name, (limits, _)), measure in product(CONTRAST_METHODS.items(), MEASURES):
            scale = Measure(measure, paired=False)
            truth = scale.value(Cells(*np.array([p, 1 - p, part * p, 1 - part * p])))
            row[f"{name}, {measure}"] = covered(limits(pair, scale, TAIL), float(truth))
        found.append(row)
    return pd.DataFrame(found)


def survey(rows: int, as_text: bool) -> pd.DataFrame:
    generator = np.random.default_rng(0)
    clusters = generator.integers(0, rows // 200, rows)
    labels = pd.DataFrame({"stratum": clusters % 50, "cluster": clusters})
    if as_text:
        labels = "label " + labels.astype(str)
    return labels.assign(answer=generator.binomial(1, 0.3, rows), weight=generator.lognormal(0, 0.5, rows))


def estimate(table: pd.DataFrame) -> None:
    pe.survey_interval(table.answer, weights=table.weight, strata=table.stratum, clusters=table.cluster)


def peer_sum(table: pd.DataFrame) -> None:
    table.groupby(["stratum", "cluster"])[["answer", "weight"]].sum()


def figures() -> Iterator[Figure]:
    for name, values in coverages(CORRELATIONS).items():
        is_default = str(name).startswith(("korn-graubard", "mover"))
        least = LEAST_COVERAGE if is_default else -np.inf
        yield Figure(f"Coverage with 30 clusters, at worst: {name}", values.min(), least=least)
        yield Figure("  on average", values.mean())
    for name, values in coverages((HARD_CORRELATION,)).items():
        yield Figure(f"At worst with a correlation of {HARD_CORRELATION}: {name}", values.min())

    for kind, as_text in (("whole numbers", False), ("text", True)):
        table, larger = survey(ROWS, as_text), survey(4 * ROWS, as_text)
        ours, peer, longer = in_turn(partial(estimate, table), partial(peer_sum, table), partial(estimate, larger))
        yield Figure(f"A million rows with weights, strata and clusters: {kind}", 1e3 * ours, "ms")
        yield Figure("  as long as a pandas groupby sum", ours / peer, "×", most=3)
        yield Figure("  a row's time among four million, over that", longer / ours / 4, "×", most=1.5)
