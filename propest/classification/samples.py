"""Classifying a sample of many measurements as a whole: the Discussion of the paper.

The rows of one sample share its preparation and its batch, so the sample is the witness, and not the row.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from propest._core.checks import Floats, Integers
from propest._core.pickling import Picklable
from propest.classification.cases import Cases
from propest.classification.columns import Column
from propest.classification.feature import RAW
from propest.classification.samples_score import Basis, score
from propest.classification.samples_summary import Scale, fit_scale, summarise
from propest.classification.samples_trust import earned_trust, with_doubt
from propest.classification.tailoring import matching_weights, shapes_of, tailored_score

if TYPE_CHECKING:
    import pandas as pd

# At most this many learning samples are held out in turn. More would hardly narrow the trust.
_MOST_HELD_OUT = 400
# A class with fewer samples gets a note.
_FEW_SAMPLES = 5
# Enough to find the fault in a file.
_MOST_NAMES_LISTED = 3
WITHOUT_GROUPS = "the classifier was fitted without groups"


@dataclass(frozen=True, eq=False)
class SampleModel(Picklable):
    """What was learnt from whole samples. ``counts`` are their histograms, which only tailoring needs."""

    scales: tuple[Scale, ...]
    basis: Basis
    counts: tuple[Integers, ...]
    method: str | None
    priors: Floats
    prior_variance: Floats
    trust: Floats

    def weigh(self, frame: "pd.DataFrame", sample_of_row: Integers, tailor: bool) -> tuple[Floats, Floats, list[str]]:
        """Each sample's probabilities and their σ, by class, and any reason to withhold it whatever they are."""
        tested = summarise(self.scales, frame, sample_of_row)
        samples = self.basis.class_of.size
        trust = self.trust
        everyone = np.ones(samples, bool)
        if tailor:
            shapes = shapes_of(self.scales, self.counts, self.method)
            targets = shapes_of(self.scales, tested.counts, self.method)
            trust = _held_out_trust(self.basis, shapes)

        figures = []
        reasons = []
        for index, (values, rows) in enumerate(zip(tested.values, tested.rows, strict=True)):
            scores = [score(self.basis, everyone.astype(float), values, rows)]
            if tailor:
                matching = matching_weights(shapes, targets[index])
                scores.append(tailored_score(self.basis, matching, everyone, values, rows))
            figures.append(with_doubt(scores, trust, self.priors, self.prior_variance, samples))

            strange = np.flatnonzero(tested.foreign[index]).tolist()
            if scores[0].unlike is not None:
                strange.append(tested.feature_of[scores[0].unlike])
            if strange:
                reasons.append(f"Its values of {self.scales[strange[0]].name!r} are unlike any learning sample's.")
            else:
                reasons.append("" if rows.any() else "It has no values.")
        probabilities, sigmas = np.stack(figures, axis=1)
        return probabilities, sigmas, reasons


def learn_samples(
    cases: Cases, groups: ArrayLike | None, columns: Iterable[Column], priors: Floats | None, method: str
) -> tuple[SampleModel | str, tuple[str, ...]]:
    """The model, or the reason why there is none, and notes for the classifier."""
    if cases.groups is None:
        return WITHOUT_GROUPS, ()
    first_rows = np.unique(cases.groups, return_index=True)[1]
    names = np.asarray(groups, object)[cases.rows[first_rows]].tolist()
    if reason := _obstacle(cases.groups, names, cases.class_index, cases.classes):
        return reason, (f"Only single cases can be classified, and not whole samples: {reason}.",)

    is_category = {column.name: column.categories is not None for column in columns}
    denoiser = None if method == RAW else method
    model = fit_samples(cases.features, is_category, cases.groups, cases.class_index, priors, denoiser)
    return model, _notes_on(model, cases.classes)


def _obstacle(
    sample_of_row: Integers, names: Sequence[Hashable], class_of_row: Integers, classes: Sequence[Hashable]
) -> str:
    """Why these samples cannot teach how to classify whole ones, or "" if they can."""
    class_of = _class_of_samples(sample_of_row, class_of_row)
    mixed = np.unique(sample_of_row[class_of[sample_of_row] != class_of_row])
    if mixed.size:
        listed = ", ".join(repr(names[sample]) for sample in mixed[:_MOST_NAMES_LISTED])
        return f"{mixed.size:,} sample(s) have rows with different labels, such as {listed}"
    sizes = np.bincount(class_of, minlength=len(classes))
    if sizes.min() < 2:
        lonely = classes[int(sizes.argmin())]
        return f"the class {lonely!r} has only one sample, which shows nothing of how samples vary"
    return ""


def fit_samples(
    frame: "pd.DataFrame",
    is_category: Mapping[Hashable, bool],
    sample_of_row: Integers,
    class_of_row: Integers,
    priors: Floats | None,
    method: str | None,
) -> SampleModel:
    """Learn from samples that have one class each. Without ``priors``, the classes' numbers of samples give them."""
    scales = tuple(fit_scale(frame[name], category) for name, category in is_category.items())
    learnt = summarise(scales, frame, sample_of_row)
    basis = Basis(learnt.values, learnt.rows, learnt.within, _class_of_samples(sample_of_row, class_of_row))
    sizes = np.bincount(basis.class_of)
    return SampleModel(
        scales=scales,
        basis=basis,
        counts=learnt.counts,
        method=method,
        priors=sizes / sizes.sum() if priors is None else priors / priors.sum(),
        prior_variance=1 / sizes if priors is None else np.zeros(sizes.size),
        trust=_held_out_trust(basis, None),
    )


def _notes_on(model: SampleModel, classes: Sequence[Hashable]) -> tuple[str, ...]:
    """A warning if a class has few samples."""
    sizes = np.bincount(model.basis.class_of)
    if sizes.min() >= _FEW_SAMPLES:
        return ()
    smallest = classes[int(sizes.argmin())]
    return (f"The class {smallest!r} has only {sizes.min()} samples, so few whole samples will be decided.",)


def _class_of_samples(sample_of_row: Integers, class_of_row: Integers) -> Integers:
    first_rows = np.unique(sample_of_row, return_index=True)[1]
    return class_of_row[first_rows]


def _held_out_trust(basis: Basis, shapes: Floats | None) -> Floats:
    """Score learning samples against the others just as a test sample will be, with tailoring if there are shapes."""
    samples = basis.class_of.size
    by_class = np.argsort(basis.class_of, kind="stable")
    held_out = by_class[np.linspace(0, samples - 1, min(samples, _MOST_HELD_OUT)).round().astype(int)]

    log_likelihoods = []
    for sample in held_out:
        others = np.arange(samples) != sample
        values, rows = basis.values[sample], basis.rows[sample]
        scores = [score(basis, others.astype(float), values, rows)]
        if shapes is not None:
            matching = matching_weights(shapes[others], shapes[sample])
            scores.append(tailored_score(basis, matching, others, values, rows))
        log_likelihoods.append([each.log_likelihood for each in scores])
    return earned_trust(np.array(log_likelihoods), basis.class_of[held_out], np.bincount(basis.class_of) / samples)
