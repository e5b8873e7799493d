"""Two groups or pairs: all three measures in words, and the main one by every method."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import pandas as pd

from propest import analyses
from propest._core import wording
from propest._core.errors import InputError
from propest._core.estimate import Alternative
from propest._core.notes import distinct, warning
from propest.analyses import Counted
from propest.analyses.answers import sentences
from propest.analyses.answers.contrasts import EVERY_METHOD, Cells, contrasts_of
from propest.analyses.answers.pairs import paired_shares
from propest.contrasts.registry import DEFAULT, MEASURES, find_method, methods_for
from propest.contrasts.result import Contrast
from propest.intervals.anytime import ANYTIME, with_planned
from propest.intervals.estimates import interval
from propest.models.core.report import Report
from propest.models.core.shown_code import call, python_lines
from propest.models.estimate import advice
from propest.models.estimate.counting import Counting, from_line
from propest.models.estimate.designed_comparison import DesignedComparison, designed_comparison

_FIGURES = ("estimate", "lower", "upper", "p_value")
_ONE_LOOK = warning("Anytime cannot allow for this design. These intervals are valid for one look only.")
_PAIRED_ODDS = "The odds ratio of pairs is the conditional one: only the first time, over only the second."


@dataclass(frozen=True, eq=False, kw_only=True)
class Comparison(Report):
    """``reported`` has each measure by the chosen method, and ``code`` defines it as ``results``.

    ``shares`` has the two proportions with their own intervals, and ``methods`` is a table to read.
    """

    cells: Cells
    reported: tuple[Contrast, ...]
    shares: pd.DataFrame
    methods: pd.DataFrame

    @property
    def main(self) -> Contrast:
        return self.reported[0]


def typed_cells(
    design: str,
    successes1: int,
    trials1: int,
    successes2: int,
    trials2: int,
    both: int,
    only_first: int,
    only_second: int,
    neither: int,
) -> Cells:
    if design == "paired":
        return both, only_first, only_second, neither
    return successes1, trials1, successes2, trials2


def method_for(measure: str, paired: bool, wanted: str) -> str:
    return wanted if wanted in (ANYTIME, *methods_for(measure, paired)) else DEFAULT


def comparison(
    counting: Counting | None,
    typed_cells: Cells,
    design: str,
    group1: str,
    group2: str,
    measure: str,
    contrast_method: str,
    planned: int,
    confidence: float,
    alternative: Alternative,
) -> Comparison | DesignedComparison:
    paired = design == "paired"
    groups = from_line(group1) or None, from_line(group2) or None
    if counting is not None and counting.roles.has_design and not paired:
        designed = designed_comparison(counting, groups, measure, confidence, alternative)
        return replace(designed, notes=(_ONE_LOOK, *designed.notes)) if contrast_method == ANYTIME else designed
    methods = {each: with_planned(method_for(each, paired, contrast_method), planned) for each in (measure, *MEASURES)}
    if counting is None:
        cells, counted = typed_cells, None
        opening = _typed_pairs(cells) if paired else _typed_groups(cells)
        reported = contrasts_of(cells, paired, None, methods, confidence, alternative)
        caption = sentences.contrast_sentence(opening, reported)
        notes = distinct(*(each.notes for each in reported))
        function = "pe.paired_contrast" if paired else "pe.contrast"
        each_call = f"{function}(*{cells}, measure, method, {confidence}, {alternative!r})"
        lines = [f"results = [{each_call} for measure, method in {list(methods.items())}]", "print(*results)"]
    else:
        how: dict[str, object] = {"method": methods, "confidence": confidence, "alternative": alternative}
        if paired:
            found = analyses.pairs(counting.tally, method=methods, confidence=confidence, alternative=alternative)
            found_call = call("pe.analyses.pairs", "table", "roles", **how)
        else:
            found = analyses.two_groups(
                counting.tally, groups=groups, method=methods, confidence=confidence, alternative=alternative
            )
            found_call = call("pe.analyses.two_groups", "table", "roles", groups=groups, **how)
        cells, counted, reported, caption = found.cells, found.counted, found.results, found.sentence
        notes = distinct(found.notes, counting.loaded.notes)
        lines = [*counting.code, f"found = {found_call}", "print(found)", "results = found.results"]

    table = _table(reported, contrasts_of(cells, paired, None, EVERY_METHOD, confidence, alternative))
    for_shares = methods[measure] if contrast_method == ANYTIME else advice.recommended("two-sided")
    return Comparison(
        caption=caption,
        table=table.copy,
        code=python_lines(*lines),
        notes=(*notes, _PAIRED_ODDS) if paired else notes,
        counted=counted,
        cells=cells,
        reported=reported,
        shares=_shares(cells, paired, counted, for_shares, confidence),
        methods=_in_words(table[table.measure == measure], confidence),
    )


def _shares(cells: Cells, paired: bool, counted: Counted | None, method: str, confidence: float) -> pd.DataFrame:
    """Each interval is the one that One proportion would give."""
    if paired:
        both, only_first, only_second, _ = cells
        names = ["First time", "Second time"]
        successes, trials = [both + only_first, both + only_second], [sum(cells)] * 2
    else:
        names = [counted.columns[group] if counted else group for group in ("Group 1", "Group 2")]
        successes, trials = list(cells[::2]), list(cells[1::2])
    found = interval(successes, trials, method, confidence)
    return found.to_frame().assign(name=names)


def _writer(measure: str) -> Callable[[float], str]:
    return wording.points if measure == "difference" else wording.ratio


def _typed_groups(cells: Cells) -> str:
    for group, (successes, trials) in enumerate((cells[:2], cells[2:]), start=1):
        if successes > trials:
            message = f"Group {group} has {successes:,} successes, which is more than its size of {trials:,}."
            raise InputError(message, f"successes{group}")
    first = sentences.share(*cells[:2], "cases")
    return f"{sentences.OCCURRED} in {first} in group 1, and in {sentences.share(*cells[2:])} in group 2"


def _typed_pairs(cells: Cells) -> str:
    if not sum(cells):
        raise InputError("There are no pairs: all four counts are 0.", "both")
    return f"{sentences.OCCURRED} {paired_shares(cells, 'the first time', 'the second time')}"


def _table(reported: tuple[Contrast, ...], others: tuple[Contrast, ...]) -> pd.DataFrame:
    """Each measure by every method, with the main measure first."""
    chosen = {(each.measure, each.method): each for each in reported}
    every = {(each.measure, each.method): each for each in others} | chosen
    rows = [
        {
            "measure": measure,
            "method": method,
            "label": find_method(measure, method, found.paired).label,
            **{figure: getattr(found, figure) for figure in _FIGURES},
            "reported": (measure, method) in chosen,
        }
        for (measure, method), found in every.items()
    ]
    return pd.DataFrame(sorted(rows, key=lambda row: row["measure"] != reported[0].measure))


def _in_words(methods: pd.DataFrame, confidence: float) -> pd.DataFrame:
    """The reported method is marked."""
    is_difference = methods.measure.iloc[0] == "difference"
    written = _writer(methods.measure.iloc[0])
    rows = [
        (
            f"{row['label']} ✓" if row["reported"] else row["label"],
            f"{written(row['lower'])} to {written(row['upper'])}",
            wording.p_value(row["p_value"], 1 - confidence).removeprefix("p ").removeprefix("= "),
        )
        for row in methods.to_dict("records")
    ]
    return pd.DataFrame(rows, columns=["Method", "Interval, in points" if is_difference else "Interval", "p-value"])
