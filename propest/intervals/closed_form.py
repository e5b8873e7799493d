"""Customary intervals that are a formula in n and N. None of them depends on the number of bins.

Here p̂ = n/N, z is the normal quantile, and α = 1 − ξ. Brown, Cai and DasGupta (2001) compare most of them.
"""

import numpy as np
from scipy import special

from propest._core.checks import Floats, Pair
from propest.binomial.beta import beta_limits, with_tail_above, with_tail_below
from propest.binomial.normal import clipped, normal_quantile
from propest.intervals.method import sample_proportion

# Anscombe's pseudocount, with which the arcsine's variance depends least on p.
_ANSCOMBE = 3 / 8
# Brown, Cai and DasGupta modify Wilson's limit for counts up to 2, and beyond this N for counts up to 3.
_SMALL_SAMPLE = 50


def _closed_at_the_ends(n: Floats, trials: Floats, lower: Floats, upper: Floats) -> Pair:
    """With no successes the lower limit is 0, and with no failures the upper limit is 1."""
    return np.where(n == 0, 0.0, lower), np.where(n == trials, 1.0, upper)


def _exact_at_the_ends(n: Floats, trials: Floats, confidence: float, lower: Floats, upper: Floats) -> Pair:
    """Clopper and Pearson's limits at n = N and n = 0, which are (α/2)^(1/N) and 1 minus it."""
    log_edge = np.log((1 - confidence) / 2) / trials
    lower = np.where(n == trials, np.exp(log_edge), lower)
    upper = np.where(n == 0, -np.expm1(log_edge), upper)
    return _closed_at_the_ends(n, trials, lower, upper)


def _hits_and_misses(n: Floats, trials: Floats) -> Pair:
    """n and N − n, with 1 standing in for 0, where a transformed p̂ is infinite and its limits are overwritten."""
    return np.maximum(n, 1), np.maximum(trials - n, 1)


def wald(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    """p̂ ± z·√(p̂(1 − p̂)/N), clipped."""
    share, sigma = sample_proportion(n, trials, confidence, bins)
    return clipped(share, normal_quantile(confidence) * sigma)


def score_limits(n: Floats, trials: Floats, z: float) -> Pair:
    """The roots in p of (p̂ − p)² = z²·p(1 − p)/N, which are (n + z²/2 ± z·√(n(N − n)/N + z²/4))/(N + z²)."""
    numerator = n + z * z / 2 + z * np.sqrt(n * (trials - n) / trials + z * z / 4)
    upper = np.minimum(numerator / (trials + z * z), 1.0)
    # The roots' product gives the lower one without cancellation, and exactly 0 at n = 0.
    lower = n * n / (trials * numerator)
    return lower, np.where(n == trials, 1.0, upper)


def wilson(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    """Every p that the score test accepts."""
    return score_limits(n, trials, normal_quantile(confidence))


def wilson_cc(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    """Wilson's limits, each for a count half an observation further out."""
    z = normal_quantile(confidence)
    lower, _ = score_limits(np.maximum(n - 0.5, 0), trials, z)
    _, upper = score_limits(np.minimum(n + 0.5, trials), trials, z)
    return lower, upper


def agresti_coull(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    """Wald's limits after z² more trials, of which half succeed."""
    added = normal_quantile(confidence) ** 2
    lower, upper = wald(n + added / 2, trials + added, confidence, bins)
    return _closed_at_the_ends(n, trials, lower, upper)


def clopper_pearson(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    """The p at which P(X ≥ n) = α/2, and the p at which P(X ≤ n) = α/2."""
    tail = (1 - confidence) / 2
    failures = trials - n
    # A shape of 0 has no quantile. The ends, where 1 stands in for it, are overwritten.
    lower = with_tail_below(np.maximum(n, 1), failures + 1, tail)
    upper = with_tail_above(n + 1, np.maximum(failures, 1), tail)
    return _closed_at_the_ends(n, trials, lower, upper)


def jeffreys(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    """The equal-tailed limits of Beta(n + ½, N − n + ½), closed at the ends."""
    lower, upper = beta_limits(n + 0.5, trials - n + 0.5, confidence)
    return _closed_at_the_ends(n, trials, lower, upper)


def logit(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    """The log-odds ln(n/(N − n)) ± z·√(1/n + 1/(N − n)), turned back into proportions."""
    hits, misses = _hits_and_misses(n, trials)
    log_odds = np.log(hits / misses)
    reach = normal_quantile(confidence) * np.sqrt(1 / hits + 1 / misses)
    lower, upper = special.expit(log_odds - reach), special.expit(log_odds + reach)
    return _exact_at_the_ends(n, trials, confidence, lower, upper)


def arcsine(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    """The angle arcsin √((n + ⅜)/(N + ¾)) ± z/(2√N), turned back into proportions."""
    angle = np.arctan2(np.sqrt(n + _ANSCOMBE), np.sqrt(trials - n + _ANSCOMBE))
    reach = normal_quantile(confidence) / (2 * np.sqrt(trials))
    lower = np.sin(np.maximum(angle - reach, 0)) ** 2
    upper = np.sin(np.minimum(angle + reach, np.pi / 2)) ** 2
    return _closed_at_the_ends(n, trials, lower, upper)


def wald_cc(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    """Wald's limits, each half an observation further out."""
    share, sigma = sample_proportion(n, trials, confidence, bins)
    return clipped(share, normal_quantile(confidence) * sigma + 0.5 / trials)


def modified_wilson(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    """Wilson's limits, but for the smallest counts λ/N, where a Poisson of mean λ reaches the count with chance α."""
    lower, upper = wilson(n, trials, confidence, bins)
    most_modified = np.where(trials > _SMALL_SAMPLE, 3, 2)
    for count in (1, 2, 3):
        # Below ξ = 0.6 that λ can pass the count itself.
        mean = min(special.gammaincinv(count, 1 - confidence), count)
        is_modified = count <= most_modified
        lower = np.where(is_modified & (n == count), mean / trials, lower)
        upper = np.where(is_modified & (trials - n == count), 1 - mean / trials, upper)
    return lower, upper


def modified_jeffreys(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    """Jeffreys' limits, but reaching 0 at n = 1 and 1 at n = N − 1, and Clopper and Pearson's at the ends."""
    lower, upper = jeffreys(n, trials, confidence, bins)
    lower = np.where(n == 1, 0.0, lower)
    upper = np.where(n == trials - 1, 1.0, upper)
    return _exact_at_the_ends(n, trials, confidence, lower, upper)


def scas(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    """Laud's (2017) score limits, corrected for skewness: n − Np − c(1 − 2p) = ±z·√(Np(1 − p)), c = (z² − 1)/6.

    Squared, that is a quadratic in p. A count of at most c rejects no p on its side, so its limit is 0 or 1.
    """
    z = normal_quantile(confidence)
    correction = (z * z - 1) / 6
    hits, misses = n - correction, trials - n - correction
    total = hits + misses
    spread = z * z * trials

    discriminant = np.maximum(spread * (spread + 4 * hits * misses), 0)
    numerator = hits * total + (spread + np.sqrt(discriminant)) / 2
    upper = np.where(misses > 0, np.minimum(numerator / (total * total + spread), 1.0), 1.0)
    # The roots' product gives the lower one without cancellation.
    lower = np.divide(hits * hits, numerator, out=np.zeros_like(numerator), where=hits > 0)
    return _closed_at_the_ends(n, trials, lower, upper)


def cloglog(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    """ln(−ln p̂) ± z·√((1 − p̂)/n)/|ln p̂|, turned back. Exchanging successes and failures does not mirror it."""
    hits, misses = _hits_and_misses(n, trials)
    log_share = -np.log1p(misses / hits)
    reach = normal_quantile(confidence) * np.sqrt(misses / (trials * hits)) / -log_share
    lower, upper = np.exp(log_share * np.exp(reach)), np.exp(log_share * np.exp(-reach))
    return _exact_at_the_ends(n, trials, confidence, lower, upper)


def probit(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    """The normal quantile q of p̂, ± z·√(p̂(1 − p̂)/N)/φ(q), turned back into proportions."""
    hits, misses = _hits_and_misses(n, trials)
    rarer_share = np.minimum(hits, misses) / (hits + misses)
    quantile = np.sign(misses - hits) * special.ndtri(rarer_share)
    density = np.exp(-(quantile**2) / 2) / np.sqrt(2 * np.pi)
    reach = normal_quantile(confidence) * np.sqrt(rarer_share * (1 - rarer_share) / trials) / density
    return _exact_at_the_ends(n, trials, confidence, special.ndtr(quantile - reach), special.ndtr(quantile + reach))
