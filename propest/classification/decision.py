"""From log-odds and their variance to a probability, its σ and a decision."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import special

from propest import checks
from propest.checks import Flags, Floats

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False, eq=False)
class Prediction:
    """One element for each case.

    Attributes
    ----------
    probability, sigma : ndarray
        P_o, the probability of the second class, and its uncertainty.
    label : ndarray
        The class on P_o's side of P_crit, whether decided or not.
    decided : ndarray of bool
        False where |P_o − P_crit| < Z·σ.
    """

    probability: Floats
    sigma: Floats
    label: Any
    decided: Flags

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(vars(self))

    def __repr__(self) -> str:
        title = f"Prediction({self.decided.sum():,} of {self.decided.size:,} decided)"
        return f"{title}\n{self.to_frame().to_string(max_rows=12)}"


def decide(log_odds: Floats, variance: Floats, classes: tuple[Any, Any], z: float, p_crit: float) -> Prediction:
    """σ is the RMS change of P_o when the log-odds are normal. For a small variance that is P_o(1 − P_o)·√variance."""
    z, p_crit = checks.number_between(z, "z", 0, 1000), checks.number_between(p_crit, "p_crit", 0, 1)
    probability, square = special.expit(log_odds), np.zeros(log_odds.shape)
    # On the side of the smaller probability, where it keeps its digits.
    small, deviation = -np.abs(log_odds), np.sqrt(variance)
    for node, weight in zip(*special.roots_hermitenorm(24), strict=True):
        square += weight * (special.expit(small + node * deviation) - special.expit(small)) ** 2
    sigma, margin = np.sqrt(square / np.sqrt(2 * np.pi)), probability - p_crit
    labels = np.array(classes, dtype=None if type(classes[0]) is type(classes[1]) else object)
    return Prediction(
        probability, sigma, labels[(margin > 0).astype(int)], (np.abs(margin) >= z * sigma) & ((margin != 0) | (z == 0))
    )
