"""Pictures of studies: α₀ along N, and the signal-to-noise of several methods."""

import numpy as np
import pandas as pd

from propest.plots import colours
from propest.plots.layers import Layer, dots, line, whiskers
from propest.prior_curves.curve import PriorCurve

PRIOR_AXES = ("Sample size N", "Best prior strength α₀")
SN_AXES = ("Square root of the sample size, √N", "Accuracy: signal to noise, S/N")

_ROUND_COLOURS = (colours.SKY, colours.ORANGE, colours.PURPLE, colours.OLIVE, colours.INDIGO)


def prior_curve_layers(curve: PriorCurve) -> list[Layer]:
    """Each round's optima, and the smooth curve through the last."""
    layers = []
    for place, found in enumerate(curve.rounds):
        trials = curve.trials[: found.size]
        size = max(9 - 2 * place, 3)  # A later round lies on top, and must leave the earlier ones in sight.
        colour = _ROUND_COLOURS[place % len(_ROUND_COLOURS)]
        layers.append(dots(f"round{place}", trials, found, f"Round {place + 1}", PRIOR_AXES, size=size, color=colour))
    layers.append(line("smooth", curve.trials, curve.smoothed, "Smooth curve", PRIOR_AXES, color=colours.GREEN))
    return layers


def signal_to_noise_layers(key: str, rows: pd.DataFrame, label: str, style: colours.Style) -> list[Layer]:
    """One method on one pdf, from its rows of a comparison's table."""
    root = np.sqrt(rows["trials"].to_numpy())
    mean = rows["sn"].to_numpy()
    error = rows["sn_se"].to_numpy()
    return [
        *whiskers(f"{key}-dots", root, mean, mean - error, mean + error, label, style["color"], SN_AXES),
        line(key, root, mean, label, **style),
    ]
