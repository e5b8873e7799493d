"""Tick boxes: a column for each choice of one question, as REDCap, SurveyMonkey and LimeSurvey export them."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd

from propest._core.checks import Flags
from propest._core.meanings import folded, truth_of
from propest.io.table import Table

_QUESTION_AND_CHOICE = re.compile(r"(.{1,500}?)(?:___(\w{1,50})| ?\(choice=(.{1,300})\)|: (.{1,300})| ?\[(.{1,300})\])")
_TICKS = {"x", "✓", "✔", "☑", "checked", "ticked", "selected", "on"}
_ROWS_SEEN = 500


def box_families(table: Table) -> dict[str, dict[str, str]]:
    """For each question, the column of each of its choices."""
    families: dict[str, dict[str, str]] = defaultdict(dict)
    for name in table.columns:
        if found := _QUESTION_AND_CHOICE.fullmatch(name):
            question, choice = filter(None, found.groups())
            families[question.strip()][choice.strip("'\"")] = name
    with_several = {question: boxes for question, boxes in families.items() if len(boxes) > 1}
    found_boxes = {question: _only_boxes(table, boxes) for question, boxes in with_several.items()}
    return {question: boxes for question, boxes in found_boxes.items() if len(boxes) > 1}


def _only_boxes(table: Table, columns: dict[str, str]) -> dict[str, str]:
    """Without "Other", whose cells are free text, and the rows of a matrix of ratings."""

    def is_a_box(name: str) -> bool:
        found = table.first_labels(name, _ROWS_SEEN).dropna().unique().tolist()
        return all(truth_of(label) is not None for label in found) or is_a_tick(found, name)

    return {choice: name for choice, name in columns.items() if is_a_box(name)}


def is_a_tick(labels: Sequence[Hashable], heading: str) -> bool:
    """Whether a column's one label is a tick mark, or repeats the choice that its heading names."""
    if len(labels) != 1:
        return False
    word = folded(labels[0])
    return word in _TICKS or (truth_of(word) is None and len(word) > 1 and word in folded(heading))


def ticked(labels: pd.Series) -> Flags:
    codes, distinct = pd.factorize(labels)
    return np.array([*(truth_of(label) is not False for label in distinct), False])[codes]
