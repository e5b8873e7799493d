"""The simulated example of Simpson's paradox. As a script, it writes assets/examples/recovery.csv."""

import numpy as np
import pandas as pd

from propest._core.resources import ASSETS

PATIENTS = 1200
# The chance of getting the new treatment, and those of recovering with the standard and with the new one.
CHANCES = {"mild": (0.15, 0.80, 0.92), "moderate": (0.50, 0.52, 0.64), "severe": (0.85, 0.22, 0.34)}


def simulate():
    draws = np.random.default_rng(0).random((3, PATIENTS))
    severity = (len(CHANCES) * draws[0]).astype(int)
    of_new, with_standard, with_new = np.array(list(CHANCES.values()))[severity].T
    is_new = draws[1] < of_new
    has_recovered = draws[2] < np.where(is_new, with_new, with_standard)
    return pd.DataFrame(
        {
            "treatment": np.where(is_new, "new", "standard"),
            "severity": np.array(list(CHANCES))[severity],
            "recovered": np.where(has_recovered, "yes", "no"),
        }
    )


if __name__ == "__main__":
    simulate().to_csv(ASSETS / "examples" / "recovery.csv", index=False, lineterminator="\n")
