"""How far each of GOOFY-loess's settings can move from the best before the score suffers."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from propest._core import limits
from propest.smoothing.goofy.settings import SHORTEST_WINDOW, GoofySettings
from propest.smoothing.judges import MOST_CYCLES, Judge, Score

# Windows are tried a tenth apart, up to three times the best one.
_WINDOW_FACTORS = 1.1 ** np.arange(-60, 13)
_END_WEIGHTS = (0, 0.1, 0.25, 0.4, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4)


def good_ranges(judge: Judge, best: Score) -> Iterator[tuple[str, tuple[float, float]]]:
    """Each setting's name with its lowest and highest good value, while the others stay at their best."""
    longest = min(judge.size, limits.WINDOW)
    windows = np.unique(np.clip(np.round(best.settings.l_max * _WINDOW_FACTORS), SHORTEST_WINDOW, longest))
    ladders: dict[str, Iterable[float]] = {
        "l_min": windows.tolist(),
        "l_max": windows.tolist(),
        "w_t": _END_WEIGHTS,
        "cycles": range(1, MOST_CYCLES + 1),
    }
    for name, ladder in ladders.items():
        centre = getattr(best.settings, name)
        below = sorted((value for value in ladder if value < centre), reverse=True)
        above = [value for value in ladder if value > centre]
        yield name, (_last_good(judge, best, name, below), _last_good(judge, best, name, above))


def _last_good(judge: Judge, best: Score, name: str, values: list[float]) -> float:
    last = getattr(best.settings, name)
    for value in values:
        if judge.score(_moved(best.settings, name, value)).expected < judge.good_share * best.expected:
            break
        last = value
    return float(last)


def _moved(settings: GoofySettings, name: str, value: float) -> GoofySettings:
    """One window pushes the other along, as their sliders do."""
    if name == "w_t":
        return replace(settings, w_t=value)
    whole = int(value)
    if name == "l_min":
        return replace(settings, l_min=whole, l_max=max(whole, settings.l_max))
    if name == "l_max":
        return replace(settings, l_min=min(whole, settings.l_min), l_max=whole)
    return replace(settings, cycles=whole)
