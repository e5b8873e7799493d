"""GOOFY-loess for histograms: start from an estimator, smooth, restore baseline and scale, and add a band."""

from dataclasses import dataclass
from functools import partial
from typing import Literal, NamedTuple, get_args

import numpy as np

from propest._core import checks
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.pickling import Picklable
from propest.binomial.normal import clipped, normal_quantile
from propest.intervals.method import Figures, Method
from propest.intervals.registry import MethodLike, find_method
from propest.intervals.unequal_prior import UnequalPriorMethod
from propest.smoothing.bands import calibration
from propest.smoothing.bands.bootstrap import bootstrap_band
from propest.smoothing.bands.calibration import Calibration
from propest.smoothing.goofy.settings import Benchmark, GoofySettings, WeightForm, complete_settings
from propest.smoothing.goofy.smooth import smooth_rows

Band = Literal["calibrated", "published", "bootstrap"]
BANDS: tuple[Band, ...] = get_args(Band)

USUAL_START = "uniform-normal"
# Rounding leaves specks below this share of the peak over empty bins. They would differ between starts, and show in
# a band's √p.
SPECK = 1e-12


class Outcome(NamedTuple):
    """What a de-noiser returns: its figures, and GOOFY-loess's settings if all rows had the same."""

    figures: Figures
    settings: GoofySettings | None


@dataclass(frozen=True)
class Goofy(Picklable):
    """GOOFY-loess from one start with given settings, as a method for `compare` and `calibrate`.

    Parameters
    ----------
    start : str, Bayes or Discrete, optional
        The estimator that is smoothed. The default is "uniform-normal".
    l_min, l_max, w_t, cycles, weights, benchmark : optional
        As in `smooth`. Those left out are chosen for each histogram from N and b.
    band : {"calibrated", "published", "bootstrap"} or Calibration, optional
        As in `denoise`.

    Examples
    --------
    >>> import propest as pe
    >>> method = pe.Goofy(l_max=20, cycles=1)
    >>> method.given
    {'l_max': 20, 'cycles': 1}
    >>> settings = method.settings(trials=400, bins=100)
    >>> settings.l_min, settings.l_max, settings.w_t
    (12, 20, 0.25)
    """

    start: MethodLike | None = None
    l_min: int | None = None
    l_max: int | None = None
    w_t: float | None = None
    cycles: int | None = None
    weights: WeightForm | None = None
    benchmark: Benchmark | None = None
    band: Band | Calibration | None = None

    def __post_init__(self) -> None:
        # Refuse bad options now, not in the middle of a simulation. Any size of histogram shows them up.
        if isinstance(find_method(self.start or USUAL_START, "start"), UnequalPriorMethod):
            raise InputError("A start must shrink toward 1/b, so its prior needs one α₀ for all bins.", "start")
        self.settings(trials=100, bins=100)
        if self.band is not None and not isinstance(self.band, Calibration):
            object.__setattr__(self, "band", checks.choice(self.band, BANDS, "band"))

    @property
    def given(self) -> dict[str, object]:
        """The options that were not left out."""
        return {name: value for name, value in vars(self).items() if value is not None}

    @property
    def fixed_settings(self) -> dict[str, object]:
        """Those of them that belong to the smoother."""
        return {name: value for name, value in self.given.items() if name not in ("start", "band")}

    @property
    def first(self) -> Method:
        """The estimator that is smoothed."""
        return find_method(self.start or USUAL_START, "start")

    def settings(self, trials: float, bins: int) -> GoofySettings:
        """The smoother's settings for a histogram of this size."""
        return complete_settings(trials, bins, **self.fixed_settings).within(bins)


def unshrunk_start(rows: Floats, start: Method, confidence: float) -> Floats:
    """The start's estimates, with their shrinkage toward 1/b undone.

    Most starts are a + c·n/N, and come back as n/N. For the others, a and c are a least-squares fit.
    The smoother commutes with this step, so it may come first.
    """
    uniform = 1 / rows.shape[1]
    deviation = rows / rows.sum(axis=1, keepdims=True) - uniform
    estimates = start.point_estimates(rows, confidence)
    centred = estimates - estimates.mean(axis=1, keepdims=True)

    variance = np.sum(deviation**2, axis=1, keepdims=True)
    covariance = np.sum(centred * deviation, axis=1, keepdims=True)
    stretch = np.divide(variance, covariance, out=np.zeros_like(variance), where=covariance > 0)  # 1/c
    return uniform + centred * stretch


def as_proportions(curves: Floats) -> Floats:
    """Clip each curve at 0, and scale it to sum to 1."""
    kept = np.where(curves > SPECK * curves.max(axis=1, keepdims=True), curves, 0.0)
    return kept / kept.sum(axis=1, keepdims=True)


def goofy_estimates(rows: Floats, settings: GoofySettings, start: Method, confidence: float) -> Floats:
    return as_proportions(smooth_rows(unshrunk_start(rows, start, confidence), settings))


def goofy_figures(rows: Floats, confidence: float, simultaneous: bool, choice: Goofy) -> Outcome:
    """Smooth each row of counts, and add the chosen band."""
    trials, bins, start = rows.sum(axis=1), rows.shape[1], choice.first
    start.check_trials(trials)
    band = choice.band or ("bootstrap" if simultaneous else "calibrated")
    if simultaneous and band != "bootstrap":
        raise InputError("Only the bootstrap band of GOOFY-loess can be simultaneous.", "band")

    # The suggested settings depend on N. Rows that share them are smoothed together.
    groups: dict[GoofySettings, list[float]] = {}
    for total in np.unique(trials):
        groups.setdefault(choice.settings(total, bins), []).append(total)

    estimate, sigma, lower, upper = np.empty((4, *rows.shape))
    differences = []
    for settings, totals in groups.items():
        group = np.isin(trials, totals)
        curves = estimate[group] = goofy_estimates(rows[group], settings, start, confidence)
        if band == "bootstrap":
            smoother = partial(goofy_estimates, settings=settings, start=_for_resamples(start), confidence=confidence)
            sigma[group], lower[group], upper[group] = bootstrap_band(
                rows[group], curves, smoother, confidence, simultaneous
            )
        else:
            constants = _constants(band, start)
            sigma[group] = constants.sigma(curves, trials[group, None])
            lower[group], upper[group] = clipped(curves, normal_quantile(confidence) * sigma[group])
            for total in totals:
                differences += constants.differences(total, bins, start.name, settings)

    figures = Figures(estimate, sigma, lower, upper, _misfit_notes(band, differences))
    return Outcome(figures, next(iter(groups)) if len(groups) == 1 else None)


def _for_resamples(start: Method) -> Method:
    """A resample may have one occupied bin, which the joint start refuses. All affine starts give one curve anyway."""
    return find_method(USUAL_START) if calibration.is_affine(start.name) else start


def _constants(band: Band | Calibration, start: Method) -> Calibration:
    if isinstance(band, Calibration):
        return band
    return calibration.published(start.name) if band == "published" else calibration.shipped(start.name)


def _misfit_notes(band: Band | Calibration, differences: list[str]) -> tuple[str, ...]:
    if not differences:
        return ()
    source = "published" if band == "published" else "calibrated"
    reasons = "; ".join(dict.fromkeys(differences))
    return (
        f"The band's {source} constants do not apply ({reasons}), so it is only a rough guide. "
        "Calibrate, or use the bootstrap band.",
    )
