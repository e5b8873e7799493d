"""Intervals that invert a test, so that each limit is a root. Here α = 1 − ξ.

An upper limit is the lower limit with successes and failures exchanged, so each method defines one limit, in terms of
the ``count`` on its own side: n for the lower limit, N − n for the upper. Both are solved for p itself, because
1 − p would lose the digits of a small upper limit. "Outer" is further from n/N, and "inner" is nearer.
"""

from collections.abc import Callable

import numpy as np
from scipy import special

from propest._core.checks import Flags, Floats, Integers, Pair
from propest.binomial.beta import with_tail_above, with_tail_below
from propest.binomial.normal import normal_quantile
from propest.binomial.runs import first_true

# Takes the count on the limit's own side, N, the confidence, and whether it is the lower limit.
_OneLimit = Callable[[Floats, Floats, float, bool], Floats]

# Relative, since a limit can be as small as 1e-12.
_ROOT_TOLERANCE = 1e-14
# Ten times that tolerance, so that two roots which should coincide overlap.
_OVERLAP = 1e-13
# Below this p, 1 − p has lost two of its digits.
_SMALL_P = 0.01
# Stands in for −∞, from which the root finder cannot interpolate.
_LOWEST = -1e300


def mid_p(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    """Clopper and Pearson's test with half the weight on the outcome seen: P(X > n) + ½·P(X = n) = α/2."""
    return _both_sides(_mid_p_limit, n, trials, confidence)


def blaker(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    """Blaker's (2000) test adds to the outcome's own tail the largest opposite tail that is no larger."""
    return _overlapping(*_both_sides(_blaker_limit, n, trials, confidence))


def sterne(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    """Sterne's (1954) test sums every outcome no likelier than the one seen. Gaps in what it accepts are filled."""
    return _overlapping(*_both_sides(_sterne_limit, n, trials, confidence))


def _overlapping(lower: Floats, upper: Floats) -> Pair:
    """One outcome's lower limit can be another's upper limit. Rounding must not open a gap between them."""
    return lower * (1 - _OVERLAP), np.minimum(upper * (1 + _OVERLAP), 1.0)


def likelihood_ratio(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    """Every p whose log-likelihood is within z²/2 of the greatest."""
    return _both_sides(_likelihood_ratio_limit, n, trials, confidence)


def _both_sides(limit: _OneLimit, n: Floats, trials: Floats, confidence: float) -> Pair:
    n, trials = np.broadcast_arrays(n, trials)
    lower, upper = np.zeros(n.shape), np.ones(n.shape)
    for limits, count, is_lower in ((lower, n, True), (upper, trials - n, False)):
        has_root = count > 0
        if has_root.any():
            limits[has_root] = limit(count[has_root], trials[has_root], confidence, is_lower)
    return lower, upper


def _mid_p_limit(count: Floats, trials: Floats, confidence: float, is_lower: bool) -> Floats:
    alpha = 1 - confidence

    def excess(p: Floats, count: Floats, trials: Floats) -> Floats:
        with_the_outcome = _at_least(count, trials, p, is_lower)
        without_it = _at_least(count + 1, trials, p, is_lower)
        return with_the_outcome + without_it - alpha

    outer = _where_tail_is(alpha / 2, count, trials, is_lower)
    inner = _where_tail_is(alpha, count, trials, is_lower)
    return _root(excess, outer, inner, count, trials)


def _blaker_limit(count: Floats, trials: Floats, confidence: float, is_lower: bool) -> Floats:
    """Inward from the Clopper-Pearson limit, until the two tails reach α or the far tail gains an outcome."""
    alpha = 1 - confidence
    outer = _where_tail_is(alpha / 2, count, trials, is_lower)
    inner = _where_tail_is(alpha, count, trials, is_lower)

    def far_tail(far_count: Floats, trials: Floats, p: Floats) -> Floats:
        return _at_least(np.maximum(far_count, 1), trials, p, not is_lower)

    def far_tail_fits(far_count: Floats, which: Integers) -> Flags:
        return (far_count > 0) & (far_tail(far_count, trials[which], outer[which]) <= alpha / 2)

    # At the outer end, the far tail starts about as far beyond the expected count as the outcome lies short of it.
    far_share = 1 - outer if is_lower else outer
    mirrored = 2 * trials * far_share - (trials - count)
    far_count = first_true(far_tail_fits, mirrored, trials)

    def excess(p: Floats, count: Floats, trials: Floats, far_count: Floats) -> Floats:
        near = _at_least(count, trials, p, is_lower)
        tails_reach_alpha = near + far_tail(far_count, trials, p) - alpha
        next_outcome_fits = near - far_tail(far_count - 1, trials, p)
        return np.maximum(tails_reach_alpha, next_outcome_fits)

    return _root(excess, outer, inner, count, trials, far_count)


def _sterne_limit(count: Floats, trials: Floats, confidence: float, is_lower: bool) -> Floats:
    """Moving inward, the p-value jumps up wherever a smaller count becomes no likelier than the one seen.

    Its values at those ties rise, and between two ties it has no peak. So the limit is the first tie at which it
    exceeds α, or a root in the stretch just before.
    """
    alpha = 1 - confidence

    def excess(p: Floats, count: Floats, trials: Floats, rival: Floats) -> Floats:
        """The p-value less α, when the far tail holds the counts up to ``rival``."""
        far_tail = _at_least(trials - rival, trials, p, not is_lower)
        return _at_least(count, trials, p, is_lower) + far_tail - alpha

    def accepted_at_tie(rival: Floats, which: Integers) -> Flags:
        tie = _equally_likely(rival, count[which], trials[which], is_lower)
        return excess(tie, count[which], trials[which], rival) > 0

    # The far tail starts about two reaches of the normal approximation from the count.
    reach = normal_quantile(confidence) * np.sqrt(count * (1 - count / trials))
    rival = np.minimum(first_true(accepted_at_tie, count - 2 * reach, count - 1), count - 1)
    limit = _equally_likely(rival, count, trials, is_lower)

    earlier = rival - 1
    before_the_tie = excess(limit, count, trials, earlier) > 0
    no_far_tail = before_the_tie & (rival == 0)
    limit[no_far_tail] = _where_tail_is(alpha, count[no_far_tail], trials[no_far_tail], is_lower)
    solved = before_the_tie & (rival > 0)
    if solved.any():
        outer = _equally_likely(earlier[solved], count[solved], trials[solved], is_lower)
        limit[solved] = _root(excess, outer, limit[solved], count[solved], trials[solved], earlier[solved])
    return limit


def _equally_likely(rival: Floats, count: Floats, trials: Floats, successes: bool) -> Floats:
    """The p at which ``rival`` and ``count`` successes, or else failures, have the same probability."""

    def log_factorials(k: Floats) -> Floats:
        return np.asarray(special.gammaln(k + 1) + special.gammaln(trials - k + 1), dtype=np.float64)

    log_odds = (log_factorials(count) - log_factorials(rival)) / (count - rival)
    return np.asarray(special.expit(log_odds if successes else -log_odds), dtype=np.float64)


def _likelihood_ratio_limit(count: Floats, trials: Floats, confidence: float, is_lower: bool) -> Floats:
    allowed_drop = normal_quantile(confidence) ** 2 / 2

    def excess(p: Floats, hits: Floats, trials: Floats) -> Floats:
        misses = trials - hits
        share = hits / trials
        from_hits = _log_likelihood_change(hits, share, p - share)
        from_misses = _log_likelihood_change(misses, misses / trials, share - p)
        return np.maximum(allowed_drop + from_hits + from_misses, _LOWEST)

    # The other side's term gains at most ``count``, so at this share the drop is certainly too large.
    beyond = count / trials * np.exp(-allowed_drop / count - 1)
    outer = beyond if is_lower else 1 - beyond
    hits = count if is_lower else trials - count
    return _root(excess, outer, hits / trials, hits, trials)


def _log_likelihood_change(count: Floats, share: Floats, shift: Floats) -> Floats:
    """count·ln((share + shift)/share), in a form in which nothing cancels at large N."""
    relative_shift = shift / np.where(share > 0, share, 1)
    with np.errstate(divide="ignore"):
        return np.asarray(special.xlog1py(count, np.maximum(relative_shift, -1)), dtype=np.float64)


def _at_least(count: Floats, trials: Floats, p: Floats, successes: bool) -> Floats:
    """The probability of at least ``count`` successes, or else failures. ``count`` is at least 1."""
    rest = np.maximum(trials - count + 1, 1)
    if successes:
        tail = special.betainc(count, rest, p)
    else:
        tail = special.betainc(count, rest, 1 - p)
        small = p < _SMALL_P
        if small.any():  # The complement is six times as slow, but keeps p's digits.
            tail[small] = special.betaincc(rest[small], count[small], p[small])
    return np.where(count > trials, 0.0, tail)


def _where_tail_is(tail: float, count: Floats, trials: Floats, successes: bool) -> Floats:
    """The p at which `_at_least` equals ``tail``."""
    rest = trials - count + 1
    if successes:
        return with_tail_below(count, rest, tail)
    return with_tail_above(rest, count, tail)


def _root(excess: Callable[..., Floats], outer: Floats, inner: Floats, *arguments: Floats) -> Floats:
    """Where ``excess(p, *arguments)`` turns positive on the way from ``outer`` to ``inner``."""
    from scipy.optimize import elementwise

    left, right = np.minimum(outer, inner), np.maximum(outer, inner)
    found = elementwise.find_root(excess, (left, right), args=arguments, tolerances={"xrtol": _ROOT_TOLERANCE})

    # Without a change of sign, the root lies on an end of the bracket, to within rounding.
    at_left, at_right = found.f_bracket
    nearer_end = np.where(np.abs(at_left) <= np.abs(at_right), left, right)
    return np.where(found.success, found.x, nearer_end)
