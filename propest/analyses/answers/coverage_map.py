"""How a reported comparison truly covers, at its own sample sizes."""

from numpy.typing import ArrayLike

from propest._core.errors import InputError
from propest.contrasts import maps
from propest.contrasts.result import Contrast
from propest.designs.stratified import StratifiedContrast
from propest.designs.survey import SurveyContrast


def coverage_map(result: Contrast | Contrast[float, int], across: ArrayLike, up: ArrayLike) -> maps.CoverageMap:
    """Give the chance that a comparison's interval holds the truth, over a grid of true proportions.

    Parameters
    ----------
    result : Contrast
        One comparison. Its sample sizes, measure, method, confidence and sides are used.
    across, up : array_like
        The true proportions of the first and the second group. For pairs, they are the shares with a success only
        the first time and only the second, and the other pairs divide evenly.

    Returns
    -------
    CoverageMap
        ``values`` has a row for each of ``up``. It is exact for small samples, and else ``is_simulated``.

    Examples
    --------
    >>> import propest as pe
    >>> from propest import analyses
    >>> analyses.coverage_map(pe.contrast(3, 10, 6, 10, method="wald"), [0.1, 0.5], [0.5]).values.round(2).tolist()
    [[0.91, 0.91]]
    """
    if isinstance(result, StratifiedContrast | SurveyContrast):
        raise InputError("Coverage cannot be computed exactly for weights, clusters or strata.", "result")
    how = result.measure, result.method, result.confidence, result.alternative
    counts = {name: int(count) for name, count in result.counts.items()}
    if result.paired:
        return maps.paired_coverage_map(sum(counts.values()), across, up, *how)
    return maps.coverage_map(counts["trials1"], counts["trials2"], across, up, *how)
