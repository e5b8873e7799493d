"""Each method's signal-to-noise along N, for each shape."""

from propest.models.compare.shared import Contest
from propest.models.compare.studies import (
    StudyReport,
)
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.view import Guide, View


class SignalView(View):
    key = "sn"
    title = "Signal to noise, S/N"
    guide = Guide(
        text="""
            Each plot is one known shape, from which many histograms are simulated; every method then estimates the
            shape from the same histograms. Signal-to-noise (S/N) is the size of the shape's own ups and downs divided
            by the estimate's typical error, so higher is better. It grows roughly with the square root of the sample
            size N, which is why that is the horizontal axis. Compare methods within a plot, and not across plots, since
            each shape has its own signal.
        """,
        formula="S/N = standard deviation of the true shares / root mean square error, averaged over the histograms",
        source="""
            The paper's Section 3.2 defines S/N. Its smoother, GOOFY-loess (“GOodness Of Fit Yclept-loess”), is in
            Appendix A; the kernel and automatic methods go beyond the paper.
        """,
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.output: Output[StudyReport] = model.part(Contest).comparison
