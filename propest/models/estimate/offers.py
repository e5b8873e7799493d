"""What each selector of the table “What was counted” offers, as the data stand."""

from contextlib import suppress
from typing import NamedTuple

from propest._core import labels
from propest._core.errors import InputError
from propest._core.notes import has_kind
from propest.analyses import Tally
from propest.analyses.answers.roles import BLANKS, COLUMN_ROLES, DESIGN_ROLES, HEADINGS, SPLIT
from propest.analyses.answers.two_groups import group_places
from propest.models.estimate.counting import EVERYONE, NONE, SETTING_OF_ROLE, Counting, from_line, on_lines

LABEL_SETTINGS = ("success", "leave_out", "group", "group1", "group2")
TAKE_SEVERAL = ("wide", "success", "leave_out")


class Offer(NamedTuple):
    options: list[str]
    chosen: list[str]


def offers(counting: Counting | None, group: str, group1: str, group2: str) -> dict[str, Offer]:
    """A setting that has no entry has nothing to choose from."""
    if counting is None:
        return {}
    found = _columns(counting)
    if counting.labels is not None:
        found |= _labels(counting, counting.labels)
    if counting.labels is not None and counting.labels.is_grouped:
        found |= _groups(counting.labels, group or counting.usual_group, (group1, group2))
    return found


def _columns(counting: Counting) -> dict[str, Offer]:
    roles = counting.roles
    table = counting.loaded.table
    labelled = [*table.columns, *([HEADINGS] if roles.wide_columns else [])]
    numbers = table.names_of("if")
    found = {}
    for role, setting in SETTING_OF_ROLE.items():
        chosen = roles.column(role)
        names = list(table.columns) if role in DESIGN_ROLES else labelled
        names = numbers if COLUMN_ROLES[role].holds_numbers else names
        others = counting.box_families if role == "answer" else [NONE]
        options = list(dict.fromkeys([*others, *names, *filter(None, [chosen])]))
        if options != [NONE]:
            found[setting] = Offer(options, [chosen or NONE])
    if len(numbers) > 1 or roles.wide_columns:
        found["wide"] = Offer(on_lines(dict.fromkeys([*numbers, *roles.wide_columns])), on_lines(roles.wide_columns))
    return found


def _labels(counting: Counting, tally: Tally) -> dict[str, Offer]:
    left_out = on_lines(labels.one_or_several(counting.roles.leave_out))
    groups = tally.tabulation.groups if tally.is_grouped or tally.roles.second else ()
    if tally.layout == "trials":
        return {"leave_out": Offer(list(dict.fromkeys([*on_lines(groups), *left_out])), left_out)}
    success = on_lines(labels.one_or_several(counting.roles.success))
    seconds = groups if tally.roles.second else ()
    return {
        "success": Offer(list(dict.fromkeys([*on_lines((*tally.answers, *seconds)), *success])), success),
        "leave_out": Offer(
            list(dict.fromkeys([*on_lines((*tally.tabulation.categories, *groups)), *left_out])), left_out
        ),
    }


def _groups(tally: Tally, group: str, compared: tuple[str, str]) -> dict[str, Offer]:
    names = on_lines(tally.tabulation.groups)
    first, second = compared
    with suppress(InputError):  # The view says what is wrong.
        first, second = (names[place] for place in group_places(tally, [from_line(name) or None for name in compared]))
    return {
        "group": Offer([EVERYONE, *names], [group]),
        "group1": Offer(names, [first]),
        "group2": Offer(names, [second]),
    }


def idle_settings(counting: Counting) -> set[str]:
    """The settings that these data give no reason to change."""
    roles = counting.roles
    tally = counting.labels
    notes = tally.notes if tally else ()
    matters = {
        "merge": roles.merge or bool(tally and tally.tabulation.near_duplicates),
        "split": roles.split is not None or has_kind(notes, SPLIT),
        "blanks": roles.blanks is not None or has_kind(notes, BLANKS),
    }
    return {setting for setting, does in matters.items() if not does}
