"""What caution costs: how many held-out decisions are made as Z moves, and how many of them are wrong."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from propest._core.checks import Flags, Floats
from propest.analyses.classifying.folds import Folds

# Close together up to Z = 4, where most decisions are given up, and further apart from there to 12.
Z_VALUES = np.r_[0:4:0.1, 4:12.1:0.5]
# At this Z a case is withheld only for a reason that holds at every Z above 0.
_LEAST_Z = 1e-12


@dataclass(frozen=True, eq=False)
class TradeOff:
    """The share decided and the error among those: along Z_VALUES, and then at the user's Z."""

    shares: Floats
    errors: Floats
    share: float
    error: float
    wrong: int


def trade_off(fits: Folds, z: float, p_crit: float, tailor: bool = False) -> TradeOff:
    held_out = fits.held_out(_LEAST_Z, p_crit, tailor)
    clearance = np.abs(held_out.probability - p_crit)

    def decided(caution: float) -> Flags:
        if caution == 0:
            return np.ones(clearance.size, bool)
        return held_out.decided & (clearance >= caution * held_out.sigma)

    shares, errors = np.array([_share_and_error(decided(each), held_out.right) for each in Z_VALUES]).T
    share, error = _share_and_error(decided(z), held_out.right)
    return TradeOff(shares, errors, share, error, wrong=int(np.sum(decided(z) & ~held_out.right)))


def _share_and_error(decided: Flags, right: Flags) -> tuple[float, float]:
    error = float(1 - right[decided].mean()) if decided.any() else np.nan
    return float(decided.mean()), error


def trade_off_table(by_method: Mapping[str, TradeOff]) -> pd.DataFrame:
    rows = [
        (name, *row) for name, each in by_method.items() for row in zip(Z_VALUES, each.shares, each.errors, strict=True)
    ]
    return pd.DataFrame(rows, columns=["histograms", "z", "share_decided", "error"])
