"""Every method that `compare` can run: raw estimators, de-noisers and their rivals."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from propest._core import checks
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest.intervals.method import Method
from propest.intervals.registry import ALIASES, METHODS, STARTS, MethodLike, find_method
from propest.simulation import kde
from propest.smoothing.bands.calibration import Calibration
from propest.smoothing.goofy_histogram import Goofy, as_proportions
from propest.smoothing.loess import loess
from propest.smoothing.registry import DENOISERS

Entrant = MethodLike | Goofy
# Takes histograms, ξ and a way to get their observations. Gives the estimates, and the limits if it has any.
Estimator = Callable[[Floats, float, Callable[[], Floats]], tuple[Floats, ...]]

LOESS_SHARE = 0.2
# A bootstrap band costs about this many plain fits.
_BOOTSTRAP_FITS = 120
# Tuning costs more for each bin as the bins grow from the first of these numbers to the second.
_TUNING_BINS, _TUNING_MOST_BINS = 100, 700


@dataclass(frozen=True)
class Contestant:
    name: str
    label: str
    estimate: Estimator
    microseconds: Callable[[int, int], float]  # For one histogram, from N and b.
    start: Method | None = None


def _raw(method: Method) -> Contestant:
    def estimate(rows: Floats, confidence: float, _: Callable[[], Floats]) -> tuple[Floats, ...]:
        figures = method.for_histograms(rows, confidence)
        return figures.estimate, figures.lower, figures.upper

    each_bin = 0.2 if method.closed_form else 4
    return Contestant(method.name, f"Raw: {method.label}", estimate, lambda _, bins: each_bin * bins, method)


def _denoised(name: str, label: str, denoiser: str, choice: Goofy) -> Contestant:
    def estimate(rows: Floats, confidence: float, _: Callable[[], Floats]) -> tuple[Floats, ...]:
        figures = DENOISERS[denoiser].figures(rows, confidence, False, choice)[0]
        return figures.estimate, figures.lower, figures.upper

    def microseconds(trials: int, bins: int) -> float:
        if denoiser == "goofy":
            one_fit = 0.2 * bins + choice.settings(trials, bins).microseconds(bins)
            return one_fit * _BOOTSTRAP_FITS if choice.band == "bootstrap" else one_fit
        cost = DENOISERS[denoiser].microseconds_a_bin * bins
        if denoiser == "tuned":
            cost *= max(min(bins, _TUNING_MOST_BINS) / _TUNING_BINS, 1) ** 2
        return cost

    return Contestant(name, label, estimate, microseconds, choice.first)


def _kernel(
    bandwidth: Callable[[Floats], Floats], rows: Floats, _: float, observations: Callable[[], Floats]
) -> tuple[Floats]:
    fine = observations()
    return (kde.bin_shares(fine, bandwidth(fine), rows.shape[1]),)


def _loess(rows: Floats, *_: object) -> tuple[Floats]:
    bins = rows.shape[1]
    return (as_proportions(loess(rows, np.arange(float(bins)), max(int(LOESS_SHARE * bins), 3))),)


_ENTRIES = (
    Contestant("kde-sj", "KDE, Sheather-Jones", partial(_kernel, kde.sheather_jones), lambda _, bins: 1.5 * bins),
    Contestant("kde-silverman", "KDE, Silverman", partial(_kernel, kde.silverman), lambda _, bins: 0.5 * bins),
    Contestant("loess", "LOESS", _loess, lambda _, bins: 0.1 * bins + bins**2 / 5000),
    *(
        _denoised(f"goofy-{name}", f"GOOFY-loess from {start.label}", "goofy", Goofy(name))
        for name, start in STARTS.items()
        if name != "uniform-normal"
    ),
    *map(_raw, METHODS.values()),
)
_OTHERS = {each.name: each for each in _ENTRIES}


class _Contestants(Mapping[str, Contestant]):
    """The de-noisers, then all others. It reads their registry at each use, so that a later entry is found too."""

    def __getitem__(self, name: str) -> Contestant:
        if name in DENOISERS:
            return _denoised(name, DENOISERS[name].label, name, Goofy())
        return _OTHERS[name]

    def __iter__(self) -> Iterator[str]:
        return iter(DENOISERS | _OTHERS)

    def __len__(self) -> int:
        return len(DENOISERS | _OTHERS)


CONTESTANTS = _Contestants()


def find_contestant(method: Entrant) -> Contestant:
    """Besides names and objects, this takes text such as ``goofy(l_max=20,start=joint)``."""
    if isinstance(method, str) and (call := re.fullmatch(r"goofy\((.*)\)", "".join(method.lower().split()))):
        method = _parse(call[1])
    if isinstance(method, Goofy):
        shown = {name: f"a0:{v.a0:.6g}" if isinstance(v, Calibration) else v for name, v in method.given.items()}
        name = f"goofy({','.join(f'{name}={value}' for name, value in shown.items())})" if shown else "goofy"
        return _denoised(name, name, "goofy", method)
    if isinstance(method, str):
        return CONTESTANTS[checks.choice(method, CONTESTANTS, "method", ALIASES | {"goofy-uniform-normal": "goofy"})]
    return _raw(find_method(method))


def _parse(arguments: str) -> Goofy:
    given: dict[str, Any] = {}
    for part in filter(None, arguments.split(",")):
        name, _, value = part.partition("=")
        if name not in vars(Goofy()) or not value:
            raise InputError(
                f"Write name=value with names from {', '.join(vars(Goofy()))}; got {part[:50]!r}.", "method"
            )
        if not re.fullmatch(r"\d{1,9}(\.\d*)?|\.\d+", value):
            given[name] = value
        else:
            given[name] = float(value) if "." in value else int(value)
    return Goofy(**given)
