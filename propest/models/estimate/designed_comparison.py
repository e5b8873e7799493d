"""Two groups with weights, clusters or strata: the main measure, beside the result that ignores the design."""

from dataclasses import dataclass

import pandas as pd

from propest import analyses
from propest._core.estimate import Alternative
from propest._core.notes import distinct
from propest.analyses.answers import sentences
from propest.contrasts.registry import MEASURES
from propest.contrasts.result import Contrast
from propest.designs.stratified import StratifiedContrast
from propest.designs.survey import SurveyContrast
from propest.models.core.report import Report
from propest.models.core.shown_code import call, python_lines
from propest.models.estimate.counting import Counting


@dataclass(frozen=True, eq=False, kw_only=True)
class DesignedComparison(Report):
    """A survey has ``shares``, the two proportions with their intervals. Strata have ``strata``, a table to read."""

    main: Contrast
    plain: Contrast
    shares: pd.DataFrame | None
    strata: pd.DataFrame | None


def designed_comparison(
    counting: Counting, groups: tuple[str | None, str | None], measure: str, confidence: float, alternative: Alternative
) -> DesignedComparison:
    found = analyses.two_groups(
        counting.tally, groups=groups, measure=measure, confidence=confidence, alternative=alternative
    )
    how = {"groups": groups, "measure": measure, "confidence": confidence, "alternative": alternative}
    found_call = call("pe.analyses.two_groups", "table", "roles", **how)
    main = found.results[0]
    names = [found.counted.columns[group] for group in ("Group 1", "Group 2")]
    return DesignedComparison(
        caption=found.sentence,
        table=found.to_frame,
        code=python_lines(*counting.code, f"found = {found_call}", "print(found)", "print(found.to_frame())"),
        notes=distinct(found.notes, counting.loaded.notes),
        counted=found.counted,
        main=main,
        plain=found.plain[0],
        shares=_shares(main, names) if isinstance(main, SurveyContrast) else None,
        strata=_strata(main, names) if isinstance(main, StratifiedContrast) else None,
    )


def _shares(main: SurveyContrast, names: list[str]) -> pd.DataFrame:
    return pd.concat([main.first.to_frame(), main.second.to_frame()], ignore_index=True).assign(name=names)


def _strata(main: StratifiedContrast, names: list[str]) -> pd.DataFrame:
    counts = {name: values.tolist() for name, values in main.strata.counts.items()}
    table = pd.DataFrame({"Stratum": list(map(str, main.names))})
    for number, name in enumerate(names, start=1):
        shares = map(sentences.share, counts[f"successes{number}"], counts[f"trials{number}"])
        table[f"Group {number}: {name}"] = list(shares)
    is_difference = main.measure == "difference"
    factor = 100 if is_difference else 1
    table["Difference, in points" if is_difference else MEASURES[main.measure]] = factor * main.strata.estimate
    table["Lower limit"] = factor * main.strata.lower
    table["Upper limit"] = factor * main.strata.upper
    return table
