"""Small surveys for the tests."""

from pathlib import Path

import numpy as np
import pandas as pd

DATA = Path(__file__).parents[1] / "data"
SAMPLES = pd.read_csv(DATA / "survey_samples.csv")
MAIN = SAMPLES[SAMPLES.data == "main"]


def design_of(rows, weights=True, strata=True, clusters=True):
    # The clusters' labels start again in each stratum.
    labels = rows.cluster if strata else rows.stratum * 1000 + rows.cluster
    return {
        "weights": rows.weight if weights else None,
        "strata": rows.stratum if strata else None,
        "clusters": labels if clusters else None,
    }


def r_cases(name):
    """Each of R's results, with its rows, its answers and its arguments."""
    for case in pd.read_csv(DATA / name).itertuples():
        rows = SAMPLES[SAMPLES.data == case.data]
        has_domain = isinstance(case.domain_column, str)
        answers = rows.outcome.where(rows[case.domain_column] == case.domain_value) if has_domain else rows.outcome
        design = design_of(rows, case.weights, case.strata, case.clusters)
        yield case, rows, answers, design | {"success": 1, "confidence": case.confidence}


def random_rows(seed, size=60):
    generator = np.random.default_rng(seed)
    return pd.DataFrame(
        {
            "outcome": np.where(generator.random(size) < 0.1, np.nan, generator.random(size) < generator.random()),
            "group": generator.choice(["a", "b", "c"], size, p=[0.4, 0.4, 0.2]),
            "weight": generator.lognormal(0, 1, size),
            "stratum": generator.choice(3, size, p=[0.6, 0.38, 0.02]),
            "cluster": generator.integers(0, 7, size),
            "cases": generator.integers(0, 4, size),
        }
    )
