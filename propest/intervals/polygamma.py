"""The digamma function ψ and its first two derivatives, in one pass and callable from kernels."""

import math

from propest._core.checks import Floats
from propest._core.compiled import kernel

# From here on, five terms of the asymptotic series have a relative error under 1e-9.
_SERIES_FROM = 10


@kernel
def polygammas(x: float) -> tuple[float, float, float]:
    """ψ(x) − ln x, ψ′(x) and ψ″(x). The logarithm is left out so that differences at large x keep their digits."""
    digamma = trigamma = tetragamma = 0.0

    # Climb by ψ(x) = ψ(x + 1) − 1/x and its derivatives.
    start = x
    while x < _SERIES_FROM:
        t = 1 / x
        digamma -= t
        trigamma += t * t
        tetragamma -= 2 * t * t * t
        x += 1
    if x != start:
        digamma += math.log(x / start)

    # ψ(x) − ln x = −1/(2x) − Σ B₂ₖ/(2k·x²ᵏ) with Bernoulli's numbers B, and its derivatives, by Horner's rule.
    t = 1 / x
    s = t * t
    digamma -= t / 2 + s * (1 / 12 - s * (1 / 120 - s * (1 / 252 - s * (1 / 240 - s / 132))))
    trigamma += t + s / 2 + t * s * (1 / 6 - s * (1 / 30 - s * (1 / 42 - s * (1 / 30 - s * 5 / 66))))
    tetragamma -= s + t * s + s * s * (1 / 2 - s * (1 / 6 - s * (1 / 6 - s * (3 / 10 - s * 5 / 6))))
    return digamma, trigamma, tetragamma


@kernel
def rises(counts: Floats, repeats: Floats, base: float) -> tuple[float, float, float]:
    """Σ repeats·(f(count + base) − f(base)), for f = ψ, ψ′ and ψ″."""
    base_digamma, base_trigamma, base_tetragamma = polygammas(base)
    digamma_rise = trigamma_rise = tetragamma_rise = 0.0
    for k in range(counts.size):
        if counts[k] > 0:
            digamma, trigamma, tetragamma = polygammas(counts[k] + base)
            log_rise = math.log1p(counts[k] / base)
            digamma_rise += repeats[k] * (log_rise + digamma - base_digamma)
            trigamma_rise += repeats[k] * (trigamma - base_trigamma)
            tetragamma_rise += repeats[k] * (tetragamma - base_tetragamma)
    return digamma_rise, trigamma_rise, tetragamma_rise
