"""The de-noised curves of a histogram: GOOFY-loess's, which the sliders steer, and any other de-noiser's."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from propest._core import checks, limits
from propest._core.errors import InputError
from propest._core.notes import warnings_in
from propest._core.progress import finish
from propest.intervals.registry import find_method
from propest.models.core.shown_code import keywords
from propest.models.core.work_limits import SECONDS_A_MICROSECOND, Work, check_work
from propest.models.denoise.band import ONE_BAND
from propest.models.denoise.histogram_source import Sample
from propest.models.denoise.sliders import SLIDERS, Smoothing, slider_values
from propest.simulation.contestants import CONTESTANTS
from propest.smoothing.bands.bootstrap import RESAMPLES
from propest.smoothing.bands.calibration import Calibration
from propest.smoothing.denoise import denoise
from propest.smoothing.denoised import Denoised
from propest.smoothing.goofy.lines import Lines, lines_through
from propest.smoothing.goofy.settings import SHORTEST_WINDOW, GoofySettings, complete_settings
from propest.smoothing.goofy_histogram import BANDS, Band, unshrunk_start
from propest.smoothing.registry import DENOISERS
from propest.smoothing.tuning import tuning_steps
from propest.smoothing.unequal import FILLINGS, is_regridded

# The values of the ``curves`` setting that draw the sliders' curve. "both" adds the automatic one.
WITH_SLIDERS = ("goofy", "both")


@dataclass(frozen=True, eq=False)
class Curve:
    """``code`` is the call that gives ``denoised`` from ``hist``.

    A curve that is drawn bare has ``with_band``, which makes the band that a download gives it.
    """

    denoised: Denoised
    code: str
    notes: tuple[str, ...] = ()
    with_band: Callable[[], Denoised] | None = None


@dataclass(frozen=True, eq=False)
class GoofyPlan:
    """How the sliders' curve will be made, and how long that takes. ``band`` may differ from the one chosen."""

    settings: GoofySettings
    band: str
    seconds: float
    notes: tuple[str, ...]


def curve_options() -> dict[str, str]:
    """GOOFY-loess, both it and the automatic method, and then every other de-noiser."""
    others = {each.label: name for name, each in DENOISERS.items() if name != "goofy"}
    return {DENOISERS["goofy"].label: "goofy", "Both": "both", **others}


def steer(sample: Sample, smoothing: Smoothing, tuned: bool, tuned_simulation: bool, curves: str) -> Smoothing:
    """GOOFY-loess's arguments for this histogram. Sliders that follow the data may be tuned."""
    by_tuning = tuned if sample.truth is None else tuned_simulation
    is_wanted = by_tuning and curves in WITH_SLIDERS and _follows_the_data(smoothing)
    if not (is_wanted and _can_be_tuned(sample)):
        return smoothing
    form = smoothing["weights"], smoothing["benchmark"]
    if form not in sample.tunings:
        sample.tunings[form] = finish(tuning_steps(sample.histogram, *form))
    return smoothing | slider_values(sample.tunings[form].settings)


def tuning_seconds(sample: Sample) -> float:
    return CONTESTANTS["tuned"].microseconds(sample.grid.trials, sample.grid.counts.size) * SECONDS_A_MICROSECOND


def _follows_the_data(smoothing: Smoothing) -> bool:
    return not any(name in smoothing for name in SLIDERS)


def _can_be_tuned(sample: Sample) -> bool:
    grid = sample.grid
    has_a_shape = grid.is_even and grid.counts.size >= SHORTEST_WINDOW and grid.trials > 0
    return has_a_shape and tuning_seconds(sample) <= limits.PAGE_UPDATE_SECONDS


def _automatic_method(curves: str) -> str | None:
    return {"goofy": None, "both": "auto"}.get(curves, curves)


def automatic_cost(sample: Sample, curves: str) -> Iterator[Work]:
    if name := _automatic_method(curves):
        microseconds = DENOISERS[name].microseconds_a_bin * sample.grid.counts.size * _versions(sample)
        yield Work(microseconds * SECONDS_A_MICROSECOND, "bins")


def automatic_curve(sample: Sample, curves: str, confidence: float, simultaneous: bool) -> Curve | None:
    """The curve that no slider steers. It is an output of its own, so that a drag does not compute it again."""
    if (name := _automatic_method(curves)) is None:
        return None
    denoised = denoise(sample.histogram, name, confidence, simultaneous=simultaneous)
    return Curve(denoised, f"pe.denoise({_leading_arguments(name, confidence, simultaneous)})")


def plan_goofy(
    sample: Sample, curves: str, steering: Smoothing, tuned: bool, band: str, simultaneous: bool
) -> GoofyPlan | None:
    if curves not in WITH_SLIDERS:
        return None
    # Only the bootstrap can hold a whole curve at once.
    # It also stands in for the shipped calibration, which is for equal bins.
    needs_bootstrap = simultaneous or (band == "calibrated" and is_regridded(sample.histogram))
    is_the_only_band = band == ONE_BAND and curves != "both"
    if is_the_only_band or (needs_bootstrap and band != ONE_BAND):
        band = "bootstrap"

    settings = goofy_settings(sample, steering)
    seconds = _versions(sample) * settings.microseconds(sample.grid.counts.size) * SECONDS_A_MICROSECOND
    notes = []
    if sample.truth is None:
        if tuned and _follows_the_data(steering) and tuning_seconds(sample) > limits.PAGE_UPDATE_SECONDS:
            notes.append("So many bins take long to tune, so the sliders are not tuned until you press Tune for me.")
        if band == "bootstrap" and not needs_bootstrap and RESAMPLES * seconds > limits.PAGE_UPDATE_SECONDS:
            band = "calibrated"
            notes.append("The bootstrap would take too long, so the band comes from the paper's formula.")
    return GoofyPlan(settings, band, RESAMPLES * seconds if band == "bootstrap" else seconds, tuple(notes))


def goofy_cost(goofy_plan: GoofyPlan | None) -> Iterator[Work]:
    if goofy_plan is not None:
        yield Work(goofy_plan.seconds, "l_max")


def goofy_curve(
    sample: Sample,
    goofy_plan: GoofyPlan | None,
    steering: Smoothing,
    start: str,
    confidence: float,
    calibration: Calibration | None,
    simultaneous: bool,
) -> Curve | None:
    if goofy_plan is None:
        return None
    is_bare = goofy_plan.band == ONE_BAND
    band, band_code = _band("bootstrap" if is_bare else goofy_plan.band, calibration)
    smooth = partial(denoise, sample.histogram, "goofy", confidence, start, **steering)
    with_band = partial(smooth, band=band, simultaneous=simultaneous)
    first_line = f"{_leading_arguments('goofy', confidence, simultaneous)}, start={start!r}, band={band_code},"
    under_bracket = " " * len("result = pe.denoise(")
    code = f"pe.denoise({first_line}\n{under_bracket}{keywords(vars(goofy_plan.settings))})"
    if not is_bare:
        return Curve(with_band(), code, goofy_plan.notes)
    # The formula's band costs nothing. It is not shown, so neither are the remarks on it.
    bare = smooth(band="calibrated")
    return Curve(
        replace(bare, notes=tuple(warnings_in(bare.notes))),
        code,
        goofy_plan.notes,
        partial(_afforded, with_band, goofy_plan),
    )


def _afforded(with_band: Callable[[], Denoised], goofy_plan: GoofyPlan) -> Denoised:
    check_work(RESAMPLES * goofy_plan.seconds, "l_max")
    return with_band()


def goofy_settings(sample: Sample, smoothing: Smoothing) -> GoofySettings:
    """What GOOFY-loess uses on this histogram, once the suggestion has filled the gaps."""
    bins = sample.grid.counts.size
    return complete_settings(sample.grid.trials, bins, **smoothing).within(bins)


def lines_through_bin(sample: Sample, smoothing: Smoothing, start: str, confidence: float, selected: int) -> Lines:
    """The lines of GOOFY-loess's first cycle that vote on this bin, or on the grid's cell at its centre."""
    counts = sample.grid.counts.astype(np.float64)
    cell = int(np.searchsorted(sample.grid.edges[1:-1], sample.histogram.centres[selected], side="right"))
    (shares,) = unshrunk_start(counts[None], find_method(start), confidence)
    places = np.arange(counts.size, dtype=np.float64)
    return lines_through(shares, places, cell, goofy_settings(sample, smoothing))


def _versions(sample: Sample) -> int:
    """How many histograms are de-noised for this one."""
    return FILLINGS if is_regridded(sample.histogram) else 1


def _band(band: str, calibration: Calibration | None) -> tuple[Band | Calibration, str]:
    """The ``band`` argument of `denoise`, and the same as code."""
    if band != "own":
        return checks.choice(band, BANDS, "band"), repr(band)
    if calibration is None:
        raise InputError("Press Calibrate these settings, or load a calibration. None travels with a link.", "band")
    return calibration, "pe.Calibration.load('calibration.json')"


def _leading_arguments(name: str, confidence: float, simultaneous: bool) -> str:
    arguments = f"hist, {name!r}, {confidence}"
    return f"{arguments}, simultaneous=True" if simultaneous else arguments
