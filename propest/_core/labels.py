"""The labels in a column of answers: which there are, which are alike, and which one a user means."""

import difflib
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from propest._core.checks import Floats, Integers
from propest._core.errors import InputError
from propest._core.label_order import is_opinion_scale, natural_order
from propest._core.meanings import YES_FOR_NO, are_opposites, folded, is_middle_answer, is_outcome_beside, number_of

if TYPE_CHECKING:
    import pandas as pd

# Each label is looked at in Python, and this many take about a second.
MOST_LABELS = 100_000
_MOST_LISTED = 8
_LONGEST_LISTED = 60
_MOST_SEARCHED_FOR_HINT = 2000


class Column(NamedTuple):
    """Each row's place among the labels, or −1 where it is missing."""

    codes: Integers
    labels: tuple[Hashable, ...]


def column(values: object, name: str) -> Column:
    """Number the distinct labels: in a categorical's order, or else in their natural one."""
    import pandas as pd

    series = as_series(values, name)
    is_categorical = isinstance(series.dtype, pd.CategoricalDtype)
    try:
        codes, distinct = (series.cat.codes.to_numpy(), series.cat.categories) if is_categorical else series.factorize()
    except TypeError:
        raise InputError(f"{name} must be one column of labels; its entries are themselves lists.", name) from None

    if len(distinct) > MOST_LABELS:
        raise InputError(
            f"{name} has {len(distinct):,} different labels, over the limit of {MOST_LABELS:,}. "
            "Does it hold measurements or identifiers?",
            name,
        )

    found = [_plain(label) for label in distinct.tolist()]
    order = [place for place, label in enumerate(found) if not _is_blank(label)]
    if not is_categorical:
        order = [order[place] for place in natural_order([found[place] for place in order])]
    new_code = np.full(len(found) + 1, -1)  # The last entry serves the code −1.
    new_code[order] = np.arange(len(order))
    return Column(new_code[codes], tuple(found[place] for place in order))


def as_series(values: object, name: str) -> "pd.Series":
    import pandas as pd

    if isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable):
        raise InputError(f"{name} must be a column, with one entry for each case; got a {type(values).__name__}.", name)
    if getattr(values, "ndim", 1) != 1:
        raise InputError(f"{name} must be one column; got shape {getattr(values, 'shape', ())}.", name)
    if isinstance(values, np.ma.MaskedArray):
        return pd.Series(values.tolist(), dtype=object)
    if isinstance(values, np.ndarray) and not values.dtype.isnative:
        values = values.astype(values.dtype.newbyteorder("="))
    if isinstance(values, list | tuple):
        return pd.Series(values, dtype=object)  # Left to guess, pandas would round long integers beside a None.
    return pd.Series(values)


def _plain(label: Hashable) -> Hashable:
    """As Python's own type. A gap turns a column of integers into floats, and this turns them back."""
    if isinstance(label, np.number | np.bool_ | np.str_):
        label = label.item()
    if isinstance(label, bytes):
        return label.decode(errors="backslashreplace")
    if isinstance(label, float) and label.is_integer():
        return int(label)
    return label


def _is_blank(label: Hashable) -> bool:
    return isinstance(label, str) and not label.strip()


def _places_alike(labels: Sequence[Hashable]) -> list[list[int]]:
    places = defaultdict(list)
    for place, label in enumerate(labels):
        places[folded(label)].append(place)
    return list(places.values())


def near_duplicates(labels: Sequence[Hashable]) -> tuple[tuple[Hashable, ...], ...]:
    """The sets of labels that look alike."""
    return tuple(tuple(labels[place] for place in alike) for alike in _places_alike(labels) if len(alike) > 1)


def merged(given: Column, cases: Floats) -> Column:
    """The column with each set of near duplicates under its commonest spelling."""
    uses = np.bincount(given.codes + 1, cases, len(given.labels) + 1)[1:]
    new_code = np.full(len(given.labels) + 1, -1)
    kept = []
    for code, alike in enumerate(_places_alike(given.labels)):
        new_code[alike] = code
        commonest = max(alike, key=lambda place: (uses[place], -len(str(given.labels[place]))))
        kept.append(given.labels[commonest])
    return Column(new_code[given.codes], tuple(kept))


def obvious_success(labels: Sequence[Hashable]) -> tuple[Hashable, ...]:
    """The labels that say yes, if all the others say no. If all say no, it is the word that nobody gave."""
    words = {folded(label) for label in labels}
    if not words <= {*YES_FOR_NO, *YES_FOR_NO.values()}:
        return ()
    if said_yes := tuple(label for label in labels if folded(label) not in YES_FOR_NO):
        return said_yes
    said_no = labels[0]
    if isinstance(said_no, str):
        return (YES_FOR_NO[folded(said_no)],)
    return (True,) if isinstance(said_no, bool) else (1,)


def likely_success(labels: Sequence[Hashable]) -> tuple[Hashable, ...]:
    """The obvious success, or else the one label that names an outcome beside its absence, as "cured" does."""
    if obvious := obvious_success(labels):
        return obvious
    if len(labels) > _MOST_LISTED or all(number_of(label) is not None for label in labels):
        return ()
    outcomes = tuple(label for label in labels if any(is_outcome_beside(label, other) for other in labels))
    return outcomes if len({folded(label) for label in outcomes}) == 1 else ()


def look_like_answers(labels: Sequence[Hashable]) -> bool:
    """Yes and no, an outcome and its absence, or a scale of opinion, rather than the names of groups."""
    sides = [label for label in labels if not is_middle_answer(label)]
    is_two_sided = len({folded(label) for label in sides}) == 2 and bool(likely_success(sides))
    return is_two_sided or is_opinion_scale(labels)


def one_or_several(given: Hashable | Iterable[Hashable] | None) -> list[Hashable]:
    if given is None:
        return []
    several = list(given) if isinstance(given, Iterable) and not isinstance(given, str | bytes) else [given]
    if not all(isinstance(label, Hashable) for label in several):
        raise InputError("success must be one label, or a list of labels.", "success")
    return [_plain(label) for label in several]


def lookup(wanted: Hashable, labels: Sequence[Hashable], merge: bool) -> Hashable | None:
    """The label that a user means. Text finds a number or a boolean that is written so, and "1" finds "1.0"."""
    if wanted in labels:
        return labels[labels.index(wanted)]
    for label in labels:
        if str(label) == str(wanted):
            return label
    for label in labels:
        spelling_matters = isinstance(label, str) and not merge and not _is_typed_value(label)
        if folded(label) == folded(wanted) and not spelling_matters:
            return label
    return None


def _is_typed_value(label: str) -> bool:
    """A file's "01" or "TRUE" is what its user may know as 1 or True."""
    return number_of(label) is not None or label.casefold() in ("true", "false")


def find(wanted: Hashable, labels: Sequence[Hashable], merge: bool, noun: str, argument: str) -> Hashable:
    """As `lookup`, or an error with a hint. ``noun`` says what the labels are, such as "group"."""
    found = lookup(wanted, labels, merge)
    if found is not None:
        return found
    by_word = {folded(label): label for label in labels[:_MOST_SEARCHED_FOR_HINT]}
    nearest = difflib.get_close_matches(folded(wanted)[:_LONGEST_LISTED], by_word, n=1)
    hint = f" Did you mean {listed([by_word[nearest[0]]])}?" if nearest else ""
    raise InputError(f"No {noun} is {listed([wanted])}.{hint} The {noun}s are {listed(labels)}.", argument)


def find_success(wanted: Hashable, labels: Sequence[Hashable], merge: bool) -> Hashable:
    """The plain opposite of every answer is accepted too, since a count of 0 is a result."""
    if lookup(wanted, labels, merge) is None and all(are_opposites(wanted, label) for label in labels):
        return wanted
    return find(wanted, labels, merge, "answer", "success")


def listed(labels: Sequence[Hashable]) -> str:
    """The first few labels, for a message. Quotes show the spaces in them."""
    shown = [repr(label[:_LONGEST_LISTED]) if isinstance(label, str) else str(label) for label in labels[:_MOST_LISTED]]
    more = f" and {len(labels) - _MOST_LISTED:,} more" if len(labels) > _MOST_LISTED else ""
    return ", ".join(shown) + more
