"""What a link to the Classify page meant in the first release, where that differs from today."""

from typing import ClassVar

from propest._core.notes import Note
from propest.analyses import LabelledCases
from propest.models.core.first_link import FirstLink

_KIND = "changed-link"
# They speak of the class on the axis, so it matters which that is.
_OF_ONE_CLASS = {"p_crit", "prior"}
_CHOICES = ("source", "label", "among", "first", "second", "features", "samples", "ignore_dependence")


class ClassifyLink(FirstLink):
    later_settings = ("among", "samples", "ignore_dependence", "case")
    later_views = ("caution", "new")
    resets: ClassVar = dict.fromkeys(_CHOICES, ("first_link",))


def changed_meanings(first_link: tuple[str, ...], label: str, training: LabelledCases) -> list[Note]:
    if not first_link:
        return []
    classes = training.cases.classes
    changes = []
    if label and "label" not in first_link:
        changes.append(
            f"This link names no label, so the page tells the penguins' {label}. In propest's first version, it "
            "meant Adelie against Chinstrap. For that, choose species as the Label column, and then Two classes."
        )
    if len(classes) > 2:
        changes.append(
            f"This link names no classes, so all {len(classes)} are told apart. In propest's first version, it meant "
            f"{classes[0]} against {classes[1]}. For that, set Tell apart to Two classes."
        )
    is_grave = not _OF_ONE_CLASS.isdisjoint(first_link)
    notes = [Note(words, "warning" if is_grave else "remark", _KIND) for words in changes]

    if training.cases.features.shape[1] > 1:
        independent = (
            "This page allows for dependence between features. In propest's first version, this link took them as "
            "independent. For that, switch on Ignore dependence."
        )
        notes.append(Note(independent, kind=_KIND))
    return notes
