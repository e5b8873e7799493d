"""One proportion against another: the result that two groups and pairs share."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from propest._core import checks
from propest._core.estimate import Alternative
from propest._core.notes import distinct
from propest.analyses.answers.sentences import contrast_sentence
from propest.analyses.counted import Analysis, Counted
from propest.contrasts.estimates import contrast, paired_contrast
from propest.contrasts.registry import DEFAULT, MEASURES, METHOD_ALIASES, methods_for
from propest.contrasts.result import Contrast
from propest.designs.stratified import StratifiedContrast
from propest.intervals.anytime import Anytime, anytime_name, planned_size

# The four counts that `contrast` or `paired_contrast` takes.
Cells = tuple[int, int, int, int]
Methods = str | Anytime | Mapping[str, str]

EVERY_METHOD = "all"


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Contrasts(Analysis):
    """The first proportion against the second, from `two_groups` or `pairs`.

    Attributes
    ----------
    cells : tuple of int
        The four counts that `propest.contrast` or `propest.paired_contrast` takes.
    results : tuple of Contrast
        One for each measure and method.
    sentence : str
        The results in words, for a report.
    plain : tuple of Contrast
        With weights, clusters or strata, each result as it would be if they were ignored. Otherwise it is empty.
    """

    cells: Cells
    results: tuple[Contrast, ...]
    sentence: str
    plain: tuple[Contrast, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """A row for each measure and method. A survey adds the plain figures, and strata add rows."""
        frame = contrast_frame(self.results)
        if not self.plain or isinstance(self.results[0], StratifiedContrast):
            return frame
        figures = ("estimate", "lower", "upper", "p_value")
        return frame.join(contrast_frame(self.plain)[list(figures)].add_prefix("plain_"))

    def _answer(self) -> str:
        return self.sentence


def described(
    cells: Cells, results: tuple[Contrast, ...], opening: str, counted: Counted, notes: list[str]
) -> Contrasts:
    """Where a measure has several methods, the sentence gives the default one."""
    by_default_last = sorted(results, key=lambda result: result.method == DEFAULT)
    of_measure = {result.measure: result for result in (*results, *by_default_last)}
    return Contrasts(
        counted=counted,
        notes=distinct(*(result.notes for result in results), notes),
        cells=cells,
        results=results,
        sentence=contrast_sentence(opening, list(of_measure.values())),
    )


def contrasts_of(
    cells: tuple[float, float, float, float],
    paired: bool,
    measure: str | None,
    method: Methods,
    confidence: float,
    alternative: Alternative,
) -> tuple[Contrast, ...]:
    function = paired_contrast if paired else contrast
    return tuple(function(*cells, *each, confidence, alternative) for each in _wanted(cells, paired, measure, method))


def _wanted(cells: tuple[float, ...], paired: bool, measure: str | None, method: Methods) -> list[tuple[str, str]]:
    """A method that is named without a measure is given for each measure that has it."""
    measures = [measure] if measure else list(MEASURES)
    if planned := planned_size(method):
        return [(each, anytime_name(planned)) for each in measures]
    if isinstance(method, Mapping):
        return list(method.items())
    offered = {(each, name): entry for each in measures for name, entry in methods_for(each, paired).items()}
    if str(method).lower() == EVERY_METHOD:
        size = sum(cells) if paired else max(cells)
        return [key for key, entry in offered.items() if size <= entry.most_trials]
    wanted = checks.choice(method, dict.fromkeys(name for _, name in offered), "method", METHOD_ALIASES)
    return [(each, name) for each, name in offered if name == wanted]


def contrast_frame(results: tuple[Contrast, ...]) -> pd.DataFrame:
    return pd.concat([_labelled_frame(result) for result in results], ignore_index=True)


def _labelled_frame(result: Contrast) -> pd.DataFrame:
    frame = result.to_frame()
    if "method" not in frame:
        frame.insert(0, "method", result.method)
    frame.insert(0, "measure", result.measure)
    return frame
