"""The labelled cases that the Classify page works on."""

from dataclasses import dataclass

from propest import analyses
from propest._core.errors import InputError
from propest._core.notes import Note, warning
from propest.io.table import Table
from propest.models.classify.columns import ALL, REST, class_pair, feature_columns, label_of, labels_in
from propest.models.classify.first_link import changed_meanings
from propest.models.core.loading import Loaded
from propest.models.core.shown_code import keywords, python_lines

# These keep the redrawing after a drag, which refits nothing, short enough for a shared server.
MOST_FEATURES = 40
MOST_CASES = 200_000


@dataclass(frozen=True, eq=False)
class Labelled:
    """``code`` defines ``table``, and ``roles`` for the analyses. ``samples`` may name a column."""

    training: analyses.LabelledCases
    table: Table
    samples: str
    code: tuple[str, ...]
    notes: tuple[str, ...]

    def script(self, *lines: str) -> str:
        """Code that loads these cases, and goes on with these lines."""
        return python_lines(*self.code, *lines)


def labelled(
    loaded: Loaded,
    label: str,
    among: str,
    first: str,
    second: str,
    features: str,
    samples: str,
    first_link: tuple[str, ...],
) -> Labelled:
    table = loaded.table
    samples = table.heading(samples) if samples else samples
    label_name = label_of(table, label, samples)
    label_of_text = labels_in(table, label_name)
    feature_names = feature_columns(table, label_name, features, samples)
    check_size(len(feature_names), table.rows)

    classes = None
    if among != ALL:
        # With one class, the library sets it against the rest. An unknown label goes on, for the library to name.
        pair = class_pair(table, label_name, first, second)
        classes = [label_of_text.get(text, text) for text in pair if text != REST]
    if samples == label_name:
        raise InputError("The sample column cannot be the label column too.", "samples")
    # Features that nobody has chosen are left to the analysis, which warns of those that may be frequencies.
    chosen = feature_names if features else None
    training = analyses.labelled_cases(
        table, label=label_name, features=chosen, samples=samples or None, classes=classes
    )
    roles = {"label": label_name, "features": feature_names, "samples": samples or None, "classes": classes}
    code = (loaded.code, f"roles = dict({keywords(roles)})")
    notes = (*changed_meanings(first_link, label, training), *training.notes, *loaded.notes)
    return Labelled(training, table, samples, code, notes)


def on_unused_prior(training: analyses.LabelledCases, prior: float | None) -> list[Note]:
    classes = len(training.cases.classes)
    if prior is None or classes == 2:
        return []
    words = (
        f"The prior probability of {prior:g} is not used, since it is for two classes and here are {classes}. "
        "Set Tell apart to Two classes, or empty Prior probability."
    )
    return [warning(words, "unused-prior")]


def check_size(features: int, cases: int) -> None:
    if not 1 <= features <= MOST_FEATURES:
        raise InputError(f"Choose from 1 to the limit of {MOST_FEATURES} features; got {features}.", "features")
    if cases > MOST_CASES:
        raise InputError(f"This page has a limit of {MOST_CASES:,} cases; got {cases:,}. The library has none.")
