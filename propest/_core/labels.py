"""The labels in a column of answers: their order, which are alike, and which one a user means."""

import difflib
import unicodedata
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from propest._core.checks import Floats, Integers
from propest._core.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

# Each word for no, with its word for yes. F and T are left out, since F is as often female.
YES_FOR_NO = {"no": "yes", "n": "y", "false": "true", "0": "1"}
_STAND_INS = {"na", "n/a", "#n/a", "nan", "null", "<na>", "missing", "?", ".", "-"}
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
    """Number the distinct labels: in a categorical's order, or else numbers by size and then text by alphabet."""
    import pandas as pd

    series = _as_series(values, name)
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
        order.sort(key=lambda place: _sort_key(found[place]))
    new_code = np.full(len(found) + 1, -1)  # The last entry serves the code −1.
    new_code[order] = np.arange(len(order))
    return Column(new_code[codes], tuple(found[place] for place in order))


def _as_series(values: object, name: str) -> "pd.Series":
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


def _sort_key(label: Hashable) -> tuple[bool, float, str, str]:
    if isinstance(label, int | float):
        return False, label, "", ""
    return True, 0, _folded(label), str(label)


def _folded(label: Hashable) -> str:
    """The label as text, without its case and spaces."""
    return "".join(unicodedata.normalize("NFC", str(label)).casefold().split())


def _places_alike(labels: Sequence[Hashable]) -> list[list[int]]:
    places = defaultdict(list)
    for place, label in enumerate(labels):
        places[_folded(label)].append(place)
    return list(places.values())


def near_duplicates(labels: Sequence[Hashable]) -> tuple[tuple[Hashable, ...], ...]:
    """The sets of labels that differ only in case or spaces."""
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


def stand_ins(labels: Sequence[Hashable]) -> list[str]:
    """The labels that customarily stand for no answer."""
    return [label for label in labels if isinstance(label, str) and _folded(label) in _STAND_INS]


def obvious_success(labels: Sequence[Hashable]) -> tuple[Hashable, ...]:
    """The labels that say yes, if all the others say no. If all say no, it is the word that nobody gave."""
    words = {_folded(label) for label in labels}
    if not words <= {*YES_FOR_NO, *YES_FOR_NO.values()}:
        return ()
    if said_yes := tuple(label for label in labels if _folded(label) not in YES_FOR_NO):
        return said_yes
    said_no = labels[0]
    if isinstance(said_no, str):
        return (YES_FOR_NO[_folded(said_no)],)
    return (True,) if isinstance(said_no, bool) else (1,)


def one_or_several(given: Hashable | Iterable[Hashable] | None) -> list[Hashable]:
    if given is None:
        return []
    several = list(given) if isinstance(given, Iterable) and not isinstance(given, str | bytes) else [given]
    if not all(isinstance(label, Hashable) for label in several):
        raise InputError("success must be one label, or a list of labels.", "success")
    return [_plain(label) for label in several]


def find(wanted: Hashable, labels: Sequence[Hashable], merge: bool) -> Hashable:
    """The label that a user means. Yes is accepted where every answer is no, since a count of 0 is a result."""
    if wanted in labels:
        return labels[labels.index(wanted)]
    known = (*labels, *obvious_success(labels))
    for label in known:
        case_matters = isinstance(label, str) and label in labels and not merge
        if str(label) == str(wanted) or label == wanted or (_folded(label) == _folded(wanted) and not case_matters):
            return label

    by_word = {_folded(label): label for label in labels[:_MOST_SEARCHED_FOR_HINT]}
    nearest = difflib.get_close_matches(_folded(wanted)[:_LONGEST_LISTED], by_word, n=1)
    hint = f" Did you mean {listed([by_word[nearest[0]]])}?" if nearest else ""
    raise InputError(f"No answer is {listed([wanted])}.{hint} The answers are {listed(labels)}.", "success")


def listed(labels: Sequence[Hashable]) -> str:
    """The first few labels, for a message. Quotes show the spaces in them."""
    shown = [repr(label[:_LONGEST_LISTED]) if isinstance(label, str) else str(label) for label in labels[:_MOST_LISTED]]
    more = f" and {len(labels) - _MOST_LISTED:,} more" if len(labels) > _MOST_LISTED else ""
    return ", ".join(shown) + more
