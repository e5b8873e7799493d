"""Weighted proportions and their variances, by linearisation.

A case's score is w(y − p̂)/W. A stratum of m clusters, whose scores total t, adds m/(m − 1) · Σ(t − t̄)² to σ².
Cases outside a domain stay in the design with a score of 0, so only their number is needed, and all the groups of a
table together cost one pass over its rows.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from propest._core.checks import Flags, Floats, Integers, Pair
from propest.designs.survey_design import SurveyDesign, numbered
from propest.designs.survey_limits import Summary

# A design effect below this is rounding error: scores that cancel leave about 1e-32.
_NO_VARIANCE = 1e-20


class Units(NamedTuple):
    """An element for each part of a unit that lies in one group."""

    groups: Integers
    places: Integers  # Among the design's units.
    copies: Floats  # The clusters that it stands for: 1, or the cases of a row where there are no clusters.
    scores: Floats  # Of one copy.


@dataclass(frozen=True, eq=False)
class Moments:
    """An element for each group. Without clusters, each case counts as one."""

    estimate: Floats
    variance: Floats
    successes: Floats
    cases: Floats
    clusters: Floats
    degrees_of_freedom: Floats
    lone_clusters: Floats
    # How many equal ones would share the weight as evenly: (Σw)²/Σw².
    even_cases: Floats
    even_clusters: Floats
    units: Units

    @property
    def summary(self) -> Summary:
        return Summary(self.estimate, self.variance, self.cases, self.degrees_of_freedom)

    @property
    def plain_variance(self) -> Floats:
        return self.estimate * (1 - self.estimate) / self.cases

    @property
    def effective_size(self) -> Floats:
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(self.variance > 0, self.cases * self.plain_variance / self.variance, self.cases)


class Spread(NamedTuple):
    variance: Floats
    clusters: Floats
    degrees_of_freedom: Floats
    lone_clusters: Floats


def moments_of(design: SurveyDesign, is_success: Flags, groups: Integers, count: int) -> Moments:
    """``groups`` is each row's group, from 0 to ``count`` − 1, or −1. A group without cases has a NaN estimate."""
    is_counted = (groups >= 0) & (design.weights > 0)
    rows = slice(None) if is_counted.all() else np.flatnonzero(is_counted)
    groups, is_success, weights = groups[rows], is_success[rows], design.weights[rows]
    cases = None if design.cases is None else design.cases[rows]
    row_weights = weights if cases is None else weights * cases

    if design.clusters is None:
        parts, part_groups, places = np.arange(groups.size), groups, np.flatnonzero(is_counted)
        copies = np.ones(groups.size) if cases is None else cases
    else:
        units = design.unit_strata.size
        keys = design.clusters[rows] if count == 1 else groups * units + design.clusters[rows]
        parts, keys = numbered(keys, count * units)
        part_groups, places = np.divmod(keys, units)
        copies = np.ones(keys.size)

    def in_groups(values: Floats) -> Floats:
        return _sums(part_groups, values, count)

    # Failures are summed apart from successes, so that a proportion of 1 is exact.
    cells = 2 * parts + is_success
    failed, succeeded = _sums(cells, row_weights, 2 * places.size).reshape(-1, 2).T
    failures, successes = map(in_groups, _sums(cells, cases, 2 * places.size).reshape(-1, 2).T)
    squared_weights = in_groups(_sums(parts, row_weights * weights, places.size))
    total = in_groups(failed) + in_groups(succeeded)

    with np.errstate(divide="ignore", invalid="ignore"):
        p, q = in_groups(succeeded) / total, in_groups(failed) / total
        scores = (succeeded * q[part_groups] - failed * p[part_groups]) / (total[part_groups] * copies)
        found = Units(part_groups, places, copies, scores)
        spread = _spread_of(design, found, count)
        is_rounding = spread.variance * (failures + successes) < _NO_VARIANCE * p * q
        return Moments(
            estimate=p,
            variance=np.where(is_rounding, 0.0, spread.variance),
            successes=successes,
            cases=failures + successes,
            clusters=spread.clusters,
            degrees_of_freedom=spread.degrees_of_freedom,
            lone_clusters=spread.lone_clusters,
            even_cases=total**2 / squared_weights,
            even_clusters=total**2 / in_groups((failed + succeeded) ** 2 / copies),
            units=found,
        )


def _spread_of(design: SurveyDesign, units: Units, count: int) -> Spread:
    """The variance of each group's total score, and the clusters behind it."""
    strata = design.stratum_sizes.size
    blocks, keys = numbered(units.groups * strata + design.unit_strata[units.places], count * strata)
    block_groups, block_strata = np.divmod(keys, strata)
    sizes = design.stratum_sizes[block_strata]
    held = _sums(blocks, units.copies, keys.size)

    # A lone cluster has no others to differ from, and is measured from the score of 0 that all have on average.
    is_lone = sizes == 1
    means = np.where(is_lone, 0.0, _sums(blocks, units.copies * units.scores, keys.size) / sizes)
    squares = _sums(blocks, units.copies * (units.scores - means[blocks]) ** 2, keys.size)
    squares += (sizes - held) * means**2
    variances = squares * sizes / np.maximum(sizes - 1, 1)
    return Spread(*(_sums(block_groups, each, count) for each in (variances, held, held - 1, is_lone)))


def joint_spread(design: SurveyDesign, first: Moments, second: Moments) -> Pair:
    """The correlation of each first estimate with its second, and the degrees of freedom of the two groups together."""
    count, units = first.estimate.size, design.unit_strata.size
    both = Units._make(np.concatenate(each) for each in zip(first.units, second.units, strict=True))
    parts, keys = numbered(both.groups * units + both.places, count * units)
    copies = np.empty(keys.size)
    copies[parts] = both.copies

    # The difference of two standardised estimates has the variance 2 − 2r.
    both_vary = (first.variance > 0) & (second.variance > 0)
    sigma1, sigma2 = (np.sqrt(np.where(both_vary, each.variance, 1))[each.units.groups] for each in (first, second))
    scores = np.concatenate([first.units.scores / sigma1, -second.units.scores / sigma2])
    spread = _spread_of(design, Units(keys // units, keys % units, copies, _sums(parts, scores, keys.size)), count)
    return np.where(both_vary, np.clip(1 - spread.variance / 2, -1, 1), 0.0), spread.degrees_of_freedom


def _sums(places: Integers, values: Floats | Flags | None, count: int) -> Floats:
    return np.bincount(places, values, count).astype(np.float64, copy=False)
