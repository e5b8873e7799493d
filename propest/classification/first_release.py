"""The first release's pickled classifier, which was naive Bayes for two classes, as the same model of today."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from propest._core.pickling import State
from propest.classification.columns import Column
from propest.classification.feature import Curve
from propest.classification.independent import Independent
from propest.classification.samples import WITHOUT_GROUPS

# It did not record the range of the training cases, and withheld no case for lying beyond it.
_EVERY_NUMBER = np.array([[-np.inf, np.inf]])


def upgraded(state: State) -> State:
    """Any other release's state is left as it is."""
    if "_features" not in state:
        return state
    kept = dict(state)
    curves = tuple(_curve(name, feature) for name, feature in kept.pop("_features").items())
    log_odds, variance = kept.pop("_prior")
    model = Independent(curves, np.array([0.0, log_odds]), np.array([0.0, variance]))
    return kept | {"dependence": "ignore", "_model": model, "_samples": WITHOUT_GROUPS}


def _curve(name: Hashable, feature: Any) -> Curve:
    """The log-ratio and its variance are shared evenly between the two classes."""
    if feature.edges is None:
        column = Column(name, None, None, tuple(feature.categories))
    else:
        column = Column(name, feature.edges, _EVERY_NUMBER, None)
    return Curve(column, np.outer(feature.log_ratio, [-0.5, 0.5]), np.outer(feature.variance, [0.5, 0.5]))
