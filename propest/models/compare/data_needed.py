"""How many times the data each method needs to match the best."""

from propest.models.compare.shared import Contest
from propest.models.compare.studies import (
    StudyReport,
)
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.view import Guide, View


class DataNeededView(View):
    key = "neq"
    title = "Data needed"
    guide = Guide(
        text="""
            This view turns accuracy into a cost in data. For each known shape and sample size N, the most accurate
            method sets the standard, and N_eq is the number of observations that another method would need to equal it.
            The plot shows N_eq/N, so the best method lies at 1, and a method at 10 needs ten times as much data. A ring
            marks a figure that lies beyond the simulated sizes, and is only a rough extrapolation.
        """,
        formula="""
            N_eq = the N at which a method's signal-to-noise (S/N) reaches that of the best
            it is read off the method's curve of S/N against √N
        """,
        source="The paper's Section 3.2 defines N_eq, and Table S1 lists it.",
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.output: Output[StudyReport] = model.part(Contest).comparison
