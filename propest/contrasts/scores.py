"""Test statistics for a trial value θ of a contrast, as kernels.

With the proportions that maximise the likelihood under θ, a score S has variance V and third moment M. The limits
solve S/√V − (z² − 1)·M/(6·V^(3/2)) = ±z (Laud, 2017). Each statistic here is the z that makes θ a limit.

The cells a, b, c, d are the successes and failures of group 1 and then of group 2; for pairs they are both, only
first, only second and neither.
"""

import math

from propest._core.compiled import kernel

DIFFERENCE, RATIO, ODDS_RATIO, PAIRED_DIFFERENCE, PAIRED_RATIO, PAIRED_ODDS_RATIO, CONDITIONAL = range(7)

Moments = tuple[float, float, float]

_MOST_NEWTON_STEPS = 200
# Newton's method squares the error, so a relative step this small leaves only rounding.
_LAST_STEP = 1e-8
_NEGLIGIBLE = 1e-17
_UNDERFLOW = 1e-300


@kernel
def _larger_root(square: float, linear: float, constant: float) -> float:
    """Of a quadratic with square > 0 and constant ≤ 0, without cancellation."""
    root = math.sqrt(linear * linear - 4 * square * constant)
    if linear > 0:
        return -2 * constant / (linear + root)
    return (root - linear) / (2 * square)


@kernel
def _slope_and_curvature(successes: float, failures: float, p: float, q: float) -> tuple[float, float]:
    """Of one group's log-likelihood. An empty cell adds nothing, even where its probability is 0."""
    slope, curvature = 0.0, 0.0
    if successes > 0:
        slope += successes / p
        curvature += successes / (p * p)
    if failures > 0:
        slope -= failures / q
        curvature += failures / (q * q)
    return slope, curvature


@kernel
def _likeliest_second(a: float, b: float, c: float, d: float, theta: float) -> float:
    """The p₂ that maximises the likelihood when p₁ = p₂ + θ, for θ ≥ 0.

    The closed form of this cubic loses its digits for rare events, so Newton's method is used, inside a bracket.
    """
    top = 1 - theta
    if theta == 0:
        return (a + c) / (a + b + c + d)
    if top <= 0:
        return 0.0
    if c == 0 and a / theta - b / top <= d:
        return 0.0
    if b == 0 and d / theta - c / top <= a:
        return top

    low, high = 0.0, top
    p = (a + c - (a + b) * theta) / (a + b + c + d)
    if not low < p < high:
        p = top * (c + 0.5) / (b + c + 1)
    for _ in range(_MOST_NEWTON_STEPS):
        slope1, curvature1 = _slope_and_curvature(a, b, p + theta, top - p)
        slope2, curvature2 = _slope_and_curvature(c, d, p, 1 - p)
        step = (slope1 + slope2) / (curvature1 + curvature2)
        if abs(step) <= _LAST_STEP * min(p, top - p):
            return p + step
        if step > 0:
            low = p
        else:
            high = p
        p += step
        if not low < p < high:
            p = (low + high) / 2
        if not low < p < high:
            break
    return p


@kernel
def _spread(p: float, q: float, trials: float, weight: float) -> tuple[float, float]:
    """The variance and third moment of weight · n/N."""
    step = weight / trials
    variance = weight * step * p * q
    return variance, variance * step * (q - p)


@kernel
def _difference(a: float, b: float, c: float, d: float, theta: float) -> Moments:
    """For θ ≥ 0."""
    if a + c > b + d:  # The mirror image has the same difference, and its small proportions keep their digits.
        a, b, c, d = d, c, b, a
    p2 = _likeliest_second(a, b, c, d, theta)
    variance1, third1 = _spread(p2 + theta, max(1 - theta - p2, 0.0), a + b, 1.0)
    variance2, third2 = _spread(p2, 1 - p2, c + d, -1.0)
    return a / (a + b) - c / (c + d) - theta, variance1 + variance2, third1 + third2


@kernel
def _ratio(a: float, b: float, c: float, d: float, theta: float) -> Moments:
    """For θ ≥ 1."""
    first = a + b + c
    second = (a + c + d) / theta
    root = math.sqrt((first - second) ** 2 + 4 * b * d / theta)
    p1 = min(2 * (a + c) / (first + second + root), 1.0)
    p2 = p1 / theta
    variance1, third1 = _spread(p1, 1 - p1, a + b, 1.0)
    variance2, third2 = _spread(p2, 1 - p2, c + d, -theta)
    return a / (a + b) - theta * c / (c + d), variance1 + variance2, third1 + third2


@kernel
def _expected_cell(row: float, column: float, total: float, theta: float) -> float:
    """The corner of the table that has these margins and the odds ratio θ."""
    rest = total - row - column
    linear = rest + theta * (row + column)
    mixed = row * (total - row) + column * (total - column)
    root = math.sqrt(rest**2 + 2 * theta * mixed + (theta * (row - column)) ** 2)
    if linear > 0:
        return 2 * theta * row * column / (linear + root)
    return (root - linear) / (2 * (1 - theta))


@kernel
def _odds_ratio(a: float, b: float, c: float, d: float, theta: float, removes_bias: bool) -> Moments:
    if a + c == 0 or b + d == 0:
        return 0.0, 0.0, 0.0
    trials1, trials2 = a + b, c + d
    total = trials1 + trials2
    fit_a = _expected_cell(trials1, a + c, total, theta)
    fit_b = _expected_cell(trials1, b + d, total, 1 / theta)
    fit_c = _expected_cell(trials2, a + c, total, 1 / theta)
    fit_d = _expected_cell(trials2, b + d, total, theta)
    # Every cell is off by the same amount, which the smallest gives to the most digits.
    diagonal, off_diagonal = min(fit_a, fit_d), min(fit_b, fit_c)
    excess = min(a, d) - diagonal if diagonal <= off_diagonal else off_diagonal - min(b, c)
    information1 = fit_a * fit_b / trials1
    information2 = fit_c * fit_d / trials2
    variance = 1 / information1 + 1 / information2
    third1 = (fit_b - fit_a) / (trials1 * information1**2)
    third2 = (fit_d - fit_c) / (trials2 * information2**2)
    score = excess * variance
    if removes_bias:
        score -= (fit_a / trials1 - fit_c / trials2) / (information1 + information2)
    return score, variance, third1 - third2


@kernel
def _paired_difference(b: float, c: float, pairs: float, theta: float) -> Moments:
    """For θ ≥ 0."""
    only_second = _larger_root(2 * pairs, (2 * pairs - b + c) * theta - b - c, -c * theta * (1 - theta))
    variance = 2 * only_second + theta * (1 - theta)
    third = theta * ((1 - theta) * (1 - 2 * theta) - 6 * only_second)
    return (b - c) / pairs - theta, variance / pairs, third / pairs**2


@kernel
def _paired_ratio(a: float, b: float, c: float, pairs: float, theta: float) -> Moments:
    """For θ ≥ 1 (Tang, Tang and Chan, 2003)."""
    either = (a + b + c) / pairs
    linear = (a + c) * theta**2 - (a + b + 2 * c)
    only_second = _larger_root(pairs * (1 + theta), linear, c * (1 - theta) * either)
    only_first = (only_second + (theta - 1) * either) / theta
    both = max(either - (1 + theta) * only_second, 0.0) / theta
    variance = theta * (only_first + only_second)
    third = both * (1 - theta) ** 3 + only_first - only_second * theta**3
    return (a + b - theta * (a + c)) / pairs, variance / pairs, third / pairs**2


@kernel
def _paired_odds_ratio(b: float, c: float, theta: float) -> Moments:
    """One proportion, θ/(1 + θ), of the discordant pairs."""
    p, q = theta / (1 + theta), 1 / (1 + theta)
    variance = (b + c) * p * q
    return b * q - c * p, variance, variance * (q - p)


@kernel
def conditional_tail(a: float, b: float, c: float, d: float, theta: float) -> float:
    """P(A ≥ a) given the margins, in Fisher's noncentral hypergeometric distribution."""
    row, column = a + b, a + c
    rest = d - a
    least, most = max(0.0, -rest), min(row, column)
    if a == least:
        return 1.0
    nearest = float(round(_expected_cell(row, column, a + b + c + d, theta)))
    start = min(max(nearest, least), most)
    total = 1.0  # In units of P(A = start).
    tail = 1.0 if start >= a else 0.0

    term, n = 1.0, start
    while n < most and term > max(_NEGLIGIBLE * tail, _UNDERFLOW):
        term *= theta * (row - n) * (column - n) / ((n + 1) * (rest + n + 1))
        n += 1
        total += term
        if n >= a:
            tail += term

    term, n = 1.0, start
    while n > least and term > _NEGLIGIBLE:
        term *= n * (rest + n) / (theta * (row - n + 1) * (column - n + 1))
        n -= 1
        total += term
        if n >= a:
            tail += term
    return tail / total


@kernel
def _moments(kind: int, skewed: bool, a: float, b: float, c: float, d: float, theta: float) -> Moments:
    if kind == ODDS_RATIO:
        return _odds_ratio(a, b, c, d, theta, skewed)
    if kind == PAIRED_ODDS_RATIO:
        return _paired_odds_ratio(b, c, theta)

    # Below no effect, the groups change places, and the score changes its sign.
    pairs = a + b + c + d
    if kind == DIFFERENCE:
        if theta >= 0:
            return _difference(a, b, c, d, theta)
        score, variance, third = _difference(c, d, a, b, -theta)
    elif kind == RATIO:
        if theta >= 1:
            return _ratio(a, b, c, d, theta)
        score, variance, third = _ratio(c, d, a, b, 1 / theta)
    elif kind == PAIRED_DIFFERENCE:
        if theta >= 0:
            return _paired_difference(b, c, pairs, theta)
        score, variance, third = _paired_difference(c, b, pairs, -theta)
    else:
        if theta >= 1:
            return _paired_ratio(a, b, c, pairs, theta)
        score, variance, third = _paired_ratio(a, c, b, pairs, 1 / theta)
    return -score, variance, -third


@kernel
def statistic(kind: int, inflated: bool, skewed: bool, a: float, b: float, c: float, d: float, theta: float) -> float:
    """The evidence that the contrast is above θ: a normal deviate, or √(−2 ln p) for the conditional test."""
    if kind == CONDITIONAL:
        return math.sqrt(-2 * math.log(max(conditional_tail(a, b, c, d, theta), _UNDERFLOW)))
    score, variance, third = _moments(kind, skewed, a, b, c, d, theta)
    if variance <= 0:
        return 0.0 if score == 0 else math.copysign(math.inf, score)
    total = a + b + c + d
    if inflated and total > 1:
        variance *= total / (total - 1)
    sigma = math.sqrt(variance)
    plain = score / sigma
    if not skewed:
        return plain
    # The equation is a quadratic in z. This is the root that tends to S/√V as the skewness vanishes.
    skew = third / (6 * variance * sigma)
    discriminant = max(1 + 4 * skew * (plain + skew), 0.0)
    return 2 * (plain + skew) / (1 + math.sqrt(discriminant))
