"""Where the features say nothing, a sample's σ is that of the classes' shares."""

import numpy as np
import pandas as pd
import pytest

import propest as pe


def predicted(samples_of_each_class, **options):
    """Every sample has the same values."""
    label = np.repeat([0, 1], samples_of_each_class)
    cells = pd.DataFrame({"size": np.tile(np.arange(10.0), label.size)})
    classifier = pe.fit_classifier(cells, label.repeat(10), groups=np.arange(label.size).repeat(10), **options)
    return classifier.predict(cells[:10], groups=np.zeros(10, int))


@pytest.mark.parametrize("samples", [(20, 20), (45, 15)])
def test_sigma_is_the_binomial_error_of_the_share_of_samples(samples):
    share = samples[1] / sum(samples)
    found = predicted(samples)
    assert found.probability[0] == pytest.approx(share, abs=0.01)
    assert found.sigma[0] == pytest.approx(np.sqrt(share * (1 - share) / sum(samples)), rel=0.1)
