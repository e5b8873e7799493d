"""The paper's band for a de-noised histogram (Eq. 9 and 10), and the constants that it needs."""

import json
import os
from dataclasses import asdict, dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks, formats, limits
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.plottable import Plottable
from propest._core.resources import ASSETS
from propest.smoothing.goofy.settings import GoofySettings, complete_settings

if TYPE_CHECKING:
    import pandas as pd

FORMAT, VERSION = "propest-calibration", 2
# The paper's. Files of version 1 name no tolerance, since all had this one.
USUAL_TOLERANCE = 0.99
# A smaller ρ would mean that Eq. 9 has failed altogether.
LEAST_RHO = 0.05


def checked_tolerance(tolerance: float) -> float:
    share = checks.number_between(tolerance, "tolerance", -np.inf, np.inf)
    if not 0.5 <= share < 1:
        raise InputError(f"tolerance must be at least 0.5 and under 1, such as 0.99; got {share:g}.", "tolerance")
    return share


def psi_curve(trials: ArrayLike, base: float, height: float, decay: float, rise: float | Floats) -> Floats:
    return base + height * np.exp(np.multiply(trials, -decay)) * -np.expm1(np.multiply(trials, -rise))


@dataclass(frozen=True)
class Calibration(Plottable):
    """The constants of σ = √(p(1 − p)/(A₀N + B₀)) / ρ(N), and what they were fitted for.

    Attributes
    ----------
    a0, b0 : float
    psi : tuple of float
        a, b, c and d of the fit Ψ(N) = a + b·exp(−cN)·(1 − exp(−dN)).
    trials, measured_rho : tuple
        The sample sizes, and ρ as simulated at each.
    bins, start, settings : int, str, dict
        ``settings`` holds the GOOFY-loess settings that were fixed; the others were the suggested ones.
    medians : dict
        For each trial pdf and sample size, the A₀N + B₀ at which the median bin's σ is right.
    tolerance : float
        The share of histograms whose σ, over its true value, lies within the range that has ρ as its lower end.

    Examples
    --------
    >>> import propest as pe
    >>> constants = pe.Calibration(10.0, 561.3, psi=(0.45371, 0.43287, 1.6e-4, 1.2296e-2), trials=(40, 12_800))
    >>> round(float(constants.rho(200)), 2)
    0.84
    >>> pe.Calibration.from_json(constants.to_json()) == constants
    True
    """

    a0: float
    b0: float
    psi: tuple[float, ...]
    trials: tuple[int, ...] = field(repr=False)
    measured_rho: tuple[float, ...] = field(default=(), repr=False)
    bins: int = 100
    start: str = "uniform-normal"
    settings: dict[str, object] = field(default_factory=dict)
    runs: int = 10_000
    seed: int = 0
    medians: dict[str, list[float]] = field(default_factory=dict, repr=False)
    tolerance: float = USUAL_TOLERANCE

    def rho(self, trials: ArrayLike) -> Floats:
        """The fitted Ψ(N): the share of its true value that σ exceeds in (1 + tolerance)/2 of histograms."""
        return np.maximum(psi_curve(checks.numbers_between(trials, "trials", 0, np.inf), *self.psi), LEAST_RHO)

    def sigma(self, estimate: Floats, trials: Floats) -> Floats:
        """Eq. 10."""
        return np.sqrt(estimate * (1 - estimate) / (self.a0 * trials + self.b0)) / self.rho(trials)

    def differences(self, trials: float, bins: int, start: str, settings: GoofySettings) -> list[str]:
        """The ways in which a histogram is not what this was fitted for."""
        fewest, most = min(self.trials), max(self.trials)
        reasons = []
        if bins != self.bins:
            reasons.append(f"b = {bins}, not {self.bins}")
        if not fewest <= trials <= most:
            reasons.append(f"N is outside {fewest:,} to {most:,}")
        if is_affine(start) != is_affine(self.start):
            reasons.append("the start is another")
        if settings != complete_settings(trials, bins, **self.settings).within(bins):
            reasons.append("the smoothing settings are others")
        return reasons

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        columns = {"trials": self.trials, "rho": self.measured_rho or np.nan, "psi": self.rho(self.trials)}
        return pd.DataFrame(columns | {"a0": self.a0, "b0": self.b0})

    def to_json(self) -> str:
        return json.dumps({"format": FORMAT, "version": VERSION, **asdict(self)}, indent=1) + "\n"

    def save(self, path: str | os.PathLike[str]) -> None:
        Path(path).write_text(self.to_json(), encoding="utf-8")

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Calibration":
        return cls.from_json(formats.read_small_file(path))

    @classmethod
    def from_json(cls, text: str | bytes) -> "Calibration":
        saved = formats.parse(text, FORMAT, VERSION)
        saved = {name: tuple(value) if isinstance(value, list) else value for name, value in saved.items()}
        try:
            found = cls(**saved)
            constants = np.array([found.a0, found.b0, *found.psi], dtype=np.float64)
            complete_settings(min(checks.whole_numbers(found.trials, "trials", 1)), found.bins, **found.settings)
            checks.whole_number(found.bins, "bins", 3, limits.BINS)
            tolerance = checked_tolerance(found.tolerance)
            if (
                constants.size != 6
                or not np.isfinite(constants).all()
                or constants[[0, 1, 4, 5]].min() < 0
                or not constants[:2].any()
            ):
                raise ValueError("a0, b0 and psi must be six finite numbers, and only psi's first two may be negative")
            if len(found.measured_rho) not in (0, len(found.trials)) or not isinstance(found.start, str):
                raise ValueError("measured_rho must match trials, and start must be a name")
        except (TypeError, ValueError) as error:
            raise InputError(f"The calibration is damaged: {error}") from None
        a0, b0, *psi = constants.tolist()
        return replace(found, a0=a0, b0=b0, psi=tuple(psi), tolerance=tolerance)


def is_affine(start: str) -> bool:
    """Whether the start is a + c·n/N. All such starts give the same de-noised curve."""
    return not start.lower().startswith("discrete")


@cache
def _shipped(name: str) -> Calibration:
    return Calibration.load(ASSETS / "calibrations" / f"{name}.json")


def shipped(start: str) -> Calibration:
    return _shipped("default" if is_affine(start) else "discrete")


# A₀ and B₀ of the paper's Table 1. Its fit to all four starts together serves any other.
_TABLE_1 = {
    "uniform-normal": (10.00, 561.3),
    "uniform-beta": (10.00, 561.3),
    "joint": (9.47, 574.0),
    "discrete": (10.57, 655.4),
    "matched-normal": (10.50, 623.2),
}


def published(start: str) -> Calibration:
    a0, b0 = _TABLE_1.get(start, (10.14, 590.5))
    return Calibration(a0, b0, (0.45371, 0.43287, 1.6e-4, 1.2296e-2), (40, 12_800), start=start)
