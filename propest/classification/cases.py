"""From a caller's features and labels to the cases of each class."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from propest._core import checks
from propest._core.checks import Flags, Floats, Integers
from propest._core.errors import InputError
from propest._core.notes import warning

if TYPE_CHECKING:
    import pandas as pd

# A label is whatever the caller's column holds, such as text, a number or a bool.
Label: TypeAlias = Hashable
Labels: TypeAlias = NDArray[Any]
# The keys are Any because a Mapping's key type must match exactly: dict[str, float] is no Mapping[Hashable, float].
FeaturesLike: TypeAlias = "pd.DataFrame | Mapping[Any, ArrayLike] | ArrayLike"
PriorsLike: TypeAlias = Mapping[Any, float] | ArrayLike

# Enough to recognise the column in a message.
_MOST_LABELS_LISTED = 12
# More labels than this are measurements or names.
_MOST_CLASSES = 100


@dataclass(frozen=True, eq=False)
class Cases:
    """The rows that belong to one of the classes. ``rows`` are their places in the input.

    ``class_index`` is each one's place among ``classes``, and ``groups`` numbers their samples, if they have any.
    """

    features: "pd.DataFrame"
    class_index: Integers
    classes: tuple[Label, ...]
    rows: Integers
    notes: tuple[str, ...]
    groups: Integers | None = None

    @property
    def is_second(self) -> Flags:
        return self.class_index == 1

    @property
    def sizes(self) -> Integers:
        return np.bincount(self.class_index, minlength=len(self.classes))

    def prior(self, priors: PriorsLike | None) -> Floats | None:
        """Each class's probability, if any were given."""
        if priors is None:
            return None
        if isinstance(priors, Mapping):
            priors = [priors.get(label, np.nan) for label in self.classes]
        weights = checks.as_floats(priors, "priors")
        if weights.ndim == 0:  # The second class's probability alone.
            weights = np.array([1 - weights, weights])
        usable = np.isfinite(weights) & (weights > 0)
        if weights.shape != (len(self.classes),) or not usable.all():
            raise InputError(f"priors must give each of {self.classes} a probability above 0; got {priors}.", "priors")
        return weights / weights.sum()


def as_frame(features: FeaturesLike, columns: int = 1) -> "pd.DataFrame":
    """A table with one case in each row. A flat list is one case if several ``columns`` are expected."""
    import pandas as pd

    source: Any = features  # What counts as a table is for pandas to say.
    try:
        is_one_row = columns > 1 and not isinstance(source, Mapping) and np.ndim(source) == 1
        if is_one_row or np.isscalar(source):
            source = [source]
        frame = pd.DataFrame(source)
    except (ValueError, TypeError) as error:
        raise InputError(f"features must be a table with one case in each row ({error}).", "features") from None
    if frame.columns.has_duplicates:
        raise InputError("Two features have the same name.", "features")
    # An array with a column of text holds its numbers as objects, which would count as categories.
    return frame.reset_index(drop=True).infer_objects()


def select_cases(
    features: FeaturesLike, labels: ArrayLike, classes: Label | Sequence[Label], groups: ArrayLike | None = None
) -> Cases:
    """Keep the cases of the chosen classes: several, one against the rest, or with None all of them."""
    import pandas as pd

    frame = as_frame(features)
    given = _one_label_each(labels, len(frame))
    chosen = _chosen_labels(given, classes)

    one_against_rest = len(chosen) == 1
    if one_against_rest:
        kept = given.notna().to_numpy()
        class_index: Integers = np.asarray(given[kept] == chosen[0], np.int64)
        chosen = [f"not {chosen[0]}", chosen[0]]
    else:
        kept = given.isin(chosen).to_numpy()
        place_of = {label: place for place, label in enumerate(chosen)}
        class_index = np.array([place_of[label] for label in given[kept].tolist()])

    samples = None
    if groups is not None:
        samples, _ = pd.factorize(_one_label_each(groups, len(frame), "groups")[kept])
        if samples.min() < 0:
            raise InputError("groups must name the sample of every case; some are missing.", "groups")

    notes = _index_warnings(features, labels)
    if unlabelled := given.isna().sum():
        notes.append(f"{unlabelled:,} case(s) have no label, and are left out.")

    return Cases(
        features=frame[kept].reset_index(drop=True),
        class_index=class_index,
        classes=tuple(chosen),
        rows=np.flatnonzero(kept),
        notes=tuple(notes),
        groups=samples,
    )


def _index_warnings(features: object, labels: object) -> list[str]:
    """Rows and labels are paired by place, as in scikit-learn. That is in doubt if their indexes say otherwise."""
    import pandas as pd

    if not isinstance(features, pd.DataFrame | pd.Series) or not isinstance(labels, pd.Series):
        return []
    is_reordered = not features.index.equals(labels.index) and labels.index.isin(features.index).all()
    if not is_reordered:
        return []
    advice = "If the indexes say which belong together, pass labels.loc[features.index]."
    return [warning(f"features and labels have their indexes in different orders, and are paired by place. {advice}")]


def _one_label_each(labels: ArrayLike, cases: int, name: str = "labels") -> "pd.Series":
    import pandas as pd

    if np.shape(labels) != (cases,):
        raise InputError(f"{name} must hold one label for each of the {cases:,} cases.", name)
    return pd.Series(labels).reset_index(drop=True)


def _chosen_labels(given: "pd.Series", classes: Label | Sequence[Label]) -> list[Label]:
    """One label, or several in sorted order."""
    distinct = given.dropna().unique().tolist()
    found = sorted(distinct, key=lambda label: (isinstance(label, str), label))  # Numbers and text do not compare.
    if classes is None:
        wanted = found
    elif isinstance(classes, list | tuple):
        wanted = list(classes)
    else:
        wanted = [classes]

    all_occur = len(set(wanted) & set(found)) == len(wanted)
    if len(found) < 2 or not wanted or not all_occur:
        listed = [repr(label) for label in found[:_MOST_LABELS_LISTED]]
        if len(found) > _MOST_LABELS_LISTED:
            listed.append("…")
        raise InputError(
            f"Choose two or more classes, or one against the rest. The labels are: {', '.join(listed)}.", "classes"
        )
    if len(wanted) > _MOST_CLASSES:
        raise InputError(f"There are {len(wanted):,} different labels; the limit is {_MOST_CLASSES} classes.", "labels")
    if len(wanted) == 1:
        return wanted
    return [label for label in found if label in wanted]


def held_out_folds(cases: Cases, folds: int, seed: int) -> Iterator[Flags]:
    """Which cases each fold holds out. Every class is shared out evenly, and no sample is split."""
    if cases.sizes.min() < 2:
        raise InputError("Each class needs at least two cases, so that one can be held out.", "classes")
    fold_of_case = deal(cases.class_index, folds, seed, cases.groups)
    return (fold_of_case == fold for fold in range(fold_of_case.max() + 1))


def deal(class_index: Integers, folds: int, seed: int, groups: Integers | None = None) -> Integers:
    """Each case's fold. A sample is dealt whole, as one of the class of its first case."""
    if groups is not None:
        _, first_case, sample = np.unique(groups, return_index=True, return_inverse=True)
        return deal(class_index[first_case], folds, seed)[sample]
    # Line the cases up class by class, shuffled within each, and deal them to the folds in turn.
    shuffle = np.random.default_rng(seed).random(class_index.size)
    line = np.lexsort((shuffle, class_index))
    return np.argsort(line) % folds
