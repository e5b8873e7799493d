"""Two separate groups."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from propest._core import labels
from propest._core.errors import InputError
from propest._core.estimate import Alternative
from propest._core.label_order import alphabetical_key
from propest._core.notes import distinct, warning
from propest.analyses import headings
from propest.analyses.answers.contrasts import Contrasts, Methods, contrasts_of, described
from propest.analyses.answers.designed_groups import Request, as_survey, plain_opening, within_strata
from propest.analyses.answers.roles import Roles
from propest.analyses.answers.tally import Countable, Tally, as_tally
from propest.contrasts.registry import DEFAULT


def two_groups(
    table: Countable,
    roles: Roles | None = None,
    *,
    groups: Sequence[Hashable | None] | None = None,
    measure: str | None = None,
    method: Methods | None = None,
    confidence: float = 0.95,
    alternative: Alternative = "two-sided",
) -> Contrasts:
    """Compare the share of successes in one group with that in another.

    Parameters
    ----------
    table : DataFrame, path, Table or Tally
    roles : Roles, optional
        With strata alone, the groups are compared within them, as by `propest.stratified_contrast`. With weights or
        clusters, the table is a survey, as for `propest.survey_contrast`.
    groups : pair of labels, optional
        The first and the second group. One that is not named is the first in the alphabet that is still free.
    measure : {"difference", "ratio", "odds-ratio"}, optional
        By default, each that the method has.
    method : str or dict, optional
        A method of `propest.contrast`, or of the design's function, whose default it has. It may also be "all", or
        the method for each wanted measure.
    confidence, alternative
        As for `propest.contrast`.

    Returns
    -------
    Contrasts

    Examples
    --------
    >>> import pandas as pd
    >>> from propest import analyses
    >>> trial = pd.DataFrame({"arm": ["A", "B"], "converted": [30, 60], "n": [1000, 1000]})
    >>> found = analyses.two_groups(trial, groups=("B", "A"))
    >>> found.cells, round(found.results[0].estimate, 2)
    ((60, 1000, 30, 1000), 0.03)
    """
    tally = as_tally(table, roles, needs="group")
    places = group_places(tally, groups or (None, None))
    first, second = (tally.tabulation.groups[place] for place in places)
    counted = tally.counted_in(places)
    counted = replace(counted, columns={**counted.columns, "Group 1": str(first), "Group 2": str(second)})
    notes = [*_pairing_notes(tally), *tally.notes]
    if (design := tally.design) is not None:
        analyse = within_strata if design.weights is None and design.clusters is None else as_survey
        found = analyse(tally, design, places, counted, Request(measure, method, confidence, alternative))
        return replace(found, notes=distinct(found.notes, notes))

    successes, trials = tally.successes_of(places)
    successes1, successes2 = successes.tolist()
    trials1, trials2 = trials.tolist()
    cells = successes1, trials1, successes2, trials2
    results = contrasts_of(cells, False, measure, DEFAULT if method is None else method, confidence, alternative)
    return described(cells, results, plain_opening(tally, places, cells), counted, notes)


def group_places(tally: Tally, wanted: Sequence[Hashable | None]) -> list[int]:
    """The free groups are taken by alphabet, not along their scale, so that the sign of a saved comparison holds."""
    known = tally.tabulation.groups
    if len(known) < 2:
        raise InputError("Choose a column of groups that has at least two of them.", "group")
    if isinstance(wanted, str) or len(wanted) != 2:
        raise InputError(f"Choose two different groups from: {labels.listed(known)}.", "groups")
    first, second = (None if name is None else tally.place_of(name, "groups") for name in wanted)
    if first is not None and first == second:
        raise InputError(f"Choose two different groups from: {labels.listed(known)}.", "groups")
    in_order = sorted(range(len(known)), key=lambda place: alphabetical_key(known[place]))
    free = (place for place in in_order if place not in (first, second))
    return [next(free) if place is None else place for place in (first, second)]


def _pairing_notes(tally: Tally) -> list[str]:
    """Before and after are seldom separate groups, whether they are the two columns or the two labels."""
    if tally.roles.column("clusters"):  # They allow for the same case being seen twice.
        return []
    columns = (str(tally.roles.answer), str(tally.roles.group))
    names = [columns, tuple(map(str, tally.tabulation.groups))]
    if not any(all(map(headings.suggests_occasion, each)) for each in names):
        return []
    return [warning("These look like the same cases, observed twice. If they are, compare them as pairs.")]
