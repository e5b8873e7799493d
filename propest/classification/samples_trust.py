"""From a sample's scores to probabilities, with only as much trust as held-out samples have earned.

The probabilities are softmax(ln π + β·score), averaged over the posterior of the trust β. With tailoring
there are two scores, plain and tailored, and a β for each.
"""

from collections.abc import Sequence

import numpy as np
from scipy import special

from propest._core.checks import Floats, Integers
from propest.classification.samples_score import Score

# The values of β. At 0 the scores say nothing, and at 1 they are right as they stand.
_TRUSTS = np.array([0.0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0])
# The parts of β that may go to the tailored score.
_TAILORED_PARTS = np.array([0.0, 0.25, 0.5, 0.75, 1.0])
# The prior probability that the classes do not differ. The other values of β share the rest.
_NO_DIFFERENCE = 0.3
# Held-out scores share their learning samples. Each pair's agreement counts twice, and the luck that made
# the classes look apart also flatters them. At 0.5, simulated studies of 3 to 6 samples a class were still too sure.
_NEW_EVIDENCE = 0.3
# The draws of the scores' errors behind σ, which they give to about a tenth.
_DRAWS = 64


def earned_trust(held_out: Floats, class_of: Integers, priors: Floats) -> Floats:
    """The posterior of β, from samples that were left out in turn. ``held_out`` is samples × scores × classes."""
    grid = _grid(held_out.shape[1])
    logits = np.log(priors) + np.einsum("gs,nsc->gnc", grid, held_out)
    of_true_class = special.log_softmax(logits, axis=2)[:, np.arange(class_of.size), class_of]
    prior = np.where(grid.any(axis=1), (1 - _NO_DIFFERENCE) / (_TRUSTS.size - 1), _NO_DIFFERENCE)
    return special.softmax(np.log(prior) + _NEW_EVIDENCE * of_true_class.sum(axis=1))


def with_doubt(scores: Sequence[Score], trust: Floats, priors: Floats, prior_variance: Floats, samples: int) -> Floats:
    """Two rows: each class's probability, and its σ from the errors of β, of the class means and of the priors."""
    grid = _grid(len(scores))
    logits = np.log(priors) + grid @ [score.log_likelihood for score in scores]

    score_errors, prior_errors = _standard_errors(priors.size)
    deviations = grid @ np.sqrt([score.variance for score in scores])  # The scores share their errors.
    errors = deviations[:, None] * score_errors + np.sqrt(prior_variance) * prior_errors
    drawn = special.softmax(logits[:, None] + errors, axis=2)
    mean = trust @ drawn.mean(axis=1)
    variance = trust @ ((drawn - mean) ** 2).mean(axis=1)

    # By the rule of succession, the next sample may be of a kind that none of these was. Only the prior holds then.
    surprise = 1 / (samples + 2)
    change = surprise * (priors - mean)
    return np.array([mean + change, np.sqrt(variance + change**2)])


def _grid(scores: int) -> Floats:
    """The values that the trust may take, one in each row, with a β for each score."""
    if scores == 1:
        return _TRUSTS[:, None]
    return np.vstack([np.outer(_TRUSTS, [1 - part, part]) for part in _TAILORED_PARTS])


def _standard_errors(classes: int) -> Floats:
    """Two sets of normal draws, always the same, with a mean of exactly 0 and a variance of exactly 1."""
    half = np.random.default_rng(0).standard_normal((2, _DRAWS // 2, classes))
    half /= np.sqrt((half**2).mean(axis=1, keepdims=True))
    return np.concatenate([half, -half], axis=1)
