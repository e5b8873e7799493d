"""What the De-noise page says about a histogram's curves."""

import numpy as np

from propest._core.checks import Flags, Floats
from propest._core.wording import counted
from propest.histograms.histogram import Histogram
from propest.histograms.units import Unit, measure
from propest.histograms.wording import rounded_time, time_step
from propest.simulation.scores import matching_raw_trials, signal_to_noise
from propest.smoothing.denoised import Denoised, Statistic
from propest.smoothing.registry import DENOISERS

# With more places than this before or after the point, an exponent is easier to read.
_MOST_PLACES = 9


def against_counts(histogram: Histogram) -> str:
    """For a user's data, whose truth is not known. A curve's nearness to the bars is no merit, so it is not said."""
    return f"{counted(histogram.trials, 'observation')} in {counted(histogram.counts.size, 'bin')}."


def against_truth(trials: int, raw: Floats, curves: list[Denoised], truth: Floats, missed: Flags) -> str:
    """For a simulated sample. The first curve is judged, and the others get their S/N in brackets."""
    curve, *others = curves
    before = signal_to_noise(raw, truth)
    after = signal_to_noise(curve.estimate, truth)
    asides = ""
    for other in others:
        label = DENOISERS[other.method].label.replace("Automatic", "automatic")
        asides += f" ({label}: {signal_to_noise(other.estimate, truth):.2f})"
    rms_error = float(np.sqrt(np.mean((curve.estimate - truth) ** 2)))
    needed = matching_raw_trials(rms_error, truth)
    return (
        f"De-noising takes signal-to-noise (S/N) from {before:.2f} to {after:.2f}{asides}: the raw "
        f"histogram would need about {roughly(needed)} observations to match these {trials:,}. "
        f"The {100 * curve.confidence:g}% band misses the truth in {missed.sum()} of {missed.size:,} bins."
    )


def roughly(size: float) -> str:
    """A sample size to two digits, which is the most that one sample can tell of it."""
    return f"{float(f'{size:.2g}'):,.0f}"


def statistics(curve: Denoised, unit: Unit = "number") -> str:
    figures = [curve.mean, *(curve.quantile(q) for q in (0.25, 0.5, 0.75))]
    mean, low, median, high = (_in_words(each, unit) for each in figures)
    return f"Mean {mean}; median {median}; quartiles {low} and {high}."


def _in_words(figure: Statistic, unit: Unit) -> str:
    value, sigma = (float(measure(np.asarray(each), "statistic")[0]) for each in (figure.estimate, figure.sigma))
    if unit == "number" and _is_lopsided(figure):
        return f"{value:.4g} (limits {figure.lower:.4g} to {figure.upper:.4g})"
    if unit == "number" or not np.isfinite(value + sigma):
        return with_error(value, sigma)
    step = time_step(sigma)
    precision = sigma if unit == "date" else sigma / 10
    return f"{rounded_time(value, precision, unit)} ± {sigma / step.size:,.1f} {step.name}s"


def _is_lopsided(figure: Statistic) -> bool:
    """Whether one limit is over twice as far away as the other, so that ± would mislead."""
    nearer, farther = sorted([figure.estimate - figure.lower, figure.upper - figure.estimate])
    return bool(farther > 2 * nearer)


def with_error(value: float, sigma: float) -> str:
    """Both to the place of σ's second digit."""
    if 0 < sigma < np.inf:
        places = 1 - int(np.floor(np.log10(sigma)))
        if abs(places) <= _MOST_PLACES:
            layout = f"z,.{max(places, 0)}f"
            return f"{round(value, places):{layout}} ± {round(sigma, places):{layout}}"
    return f"{value:.6g} ± {sigma:.2g}"
