"""The results of a survey: proportions, and the contrast of two."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from propest._core.estimate import Counts, Estimate, Values
from propest.contrasts.result import Contrast

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class SurveyEstimate(Estimate[Values, Counts]):
    """An `Estimate` that allows for weights, strata and clusters, from `survey_interval`.

    Its figures are numbers, or with ``by`` arrays that have an element for each group. ``counts`` and ``trials`` are
    the successes and the cases without their weights.

    Attributes
    ----------
    degrees_of_freedom : int or ndarray
        The clusters that hold a counted case, less the strata that hold one.
    design_effect : float or ndarray
        σ² over the p(1 − p)/n of independent, equal cases. It is NaN at a proportion of 0 or 1.
    effective_size : float or ndarray
        The number of such cases that would be as precise: n over the design effect, or n where σ is 0.
    groups : tuple
        The groups' labels. It is empty without ``by``.
    """

    degrees_of_freedom: Counts
    design_effect: Values
    effective_size: Values
    groups: tuple[Hashable, ...] = ()

    def _columns(self) -> dict[str, object]:
        of_the_design = ("degrees_of_freedom", "design_effect", "effective_size")
        return super()._columns() | {name: getattr(self, name) for name in of_the_design}

    def to_frame(self) -> "pd.DataFrame":
        """One row for each group, indexed by its label."""
        import pandas as pd

        frame = super().to_frame()
        if self.groups:
            frame.index = pd.Index(self.groups, name="group", tupleize_cols=False)
        return frame

    def __repr__(self) -> str:
        if self.groups:
            return super().__repr__()
        figures, *notes = super().__repr__().split("\n")
        return "\n".join([figures + _effect_in_words(self.design_effect), *notes])


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class SurveyContrast(Contrast[float, int]):
    """A `Contrast` that allows for weights, strata and clusters, from `survey_contrast`.

    Attributes
    ----------
    first, second : SurveyEstimate
        Each group's proportion, with Korn and Graubard's two-sided limits.
    correlation : float
        That of the two estimates, which is not 0 if the groups share clusters or strata.
    degrees_of_freedom : int
        Those of both groups together, less one.
    design_effect : float
        The variance of the difference, over that for independent, equal cases. It is NaN if the latter is 0.
    groups : tuple
        The two labels.
    """

    first: SurveyEstimate[float, int]
    second: SurveyEstimate[float, int]
    correlation: float
    degrees_of_freedom: int
    design_effect: float
    groups: tuple[Hashable, ...] = ()

    def to_frame(self) -> "pd.DataFrame":
        """One row. Its counts are without their weights, and its estimates with them."""
        return (
            super()
            .to_frame()
            .assign(
                estimate1=self.first.estimate,
                estimate2=self.second.estimate,
                degrees_of_freedom=self.degrees_of_freedom,
                design_effect=self.design_effect,
            )
        )

    def __repr__(self) -> str:
        figures, *notes = super().__repr__().split("\n")
        return "\n".join([f"Survey{figures}{_effect_in_words(self.design_effect)}", *notes])


def _effect_in_words(design_effect: object) -> str:
    return f", design effect {design_effect:.3g}".replace("nan", "unknown")
