"""Several groups and their scores, as a visitor types them."""

import re
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from propest._core.errors import InputError
from propest._core.labels import listed
from propest.models.estimate.typed import typed_counts

# A comma between digits may be a decimal mark, so it is left in its number.
_BETWEEN_SCORES = re.compile(r",?[\s;]+")


class TypedGroups(NamedTuple):
    labels: list[str]
    successes: list[int]
    trials: list[int]
    are_named: bool

    def scoring(self, wanted: str) -> str:
        """Groups without names are numbered, which gives them no order."""
        return "none" if wanted == "auto" and not self.are_named else wanted


def typed_groups(text: str) -> TypedGroups:
    typed = typed_counts(text)
    if typed.trials is None or len(typed.trials) < 2:
        raise InputError("Type two or more groups, each with its trials, as in North: 12/40; South: 31/52.", "counts")
    return TypedGroups(typed.labels, typed.counts, typed.trials, text.count(":") == len(typed.labels))


def typed_scores(text: str, labels: Sequence[Hashable]) -> list[float]:
    try:
        scores = [float(word) for word in _BETWEEN_SCORES.split(text.strip().replace("−", "-"))]
    except ValueError:
        scores = []
    if len(scores) != len(labels):
        raise InputError(f"Type {len(labels):,} scores with spaces between them, for {listed(labels)}.", "scores")
    return scores
