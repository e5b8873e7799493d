"""GOOFY-loess's settings, which the histogram and the series share, and the lines that it fits."""

from typing import TypedDict

import param

from propest._core import limits
from propest.models.core import settings
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.part import Part, Values
from propest.smoothing.goofy.lines import Lines
from propest.smoothing.goofy.settings import SHORTEST_WINDOW, Benchmark, GoofySettings, WeightForm

SLIDERS = ("l_min", "l_max", "w_t", "cycles")
LONGEST_ON_THE_SLIDER = 100
# The rest weigh too little to be seen, and would only slow the browser down.
MOST_LINES_DRAWN = 1500


class Smoothing(TypedDict, total=False):
    """Keyword arguments for GOOFY-loess. Those that are left out follow the data."""

    l_min: int
    l_max: int
    w_t: float
    cycles: int
    weights: WeightForm
    benchmark: Benchmark


def _window(default: int, label: str, doc: str, top: int) -> param.Integer[int]:
    bounds = (SHORTEST_WINDOW, limits.WINDOW)
    return param.Integer(default, bounds=bounds, softbounds=(SHORTEST_WINDOW, top), label=label, doc=doc)


def _by_tuning() -> param.Boolean[bool]:
    doc = "Suit the suggestion to the data's shape, and not just to their size."
    return param.Boolean(True, label="Suggest by tuning", doc=doc)


class Sliders(Part):
    suggested = param.Boolean(True, label="Suggested settings", doc="Let the four sliders follow the data.")
    tuned = _by_tuning()
    # Apart from `tuned`, because released links give that for simulated samples too, where it had no effect.
    tuned_simulation = _by_tuning()
    l_min = _window(14, "Shortest window L_min", "The fewest points that a line is fitted to.", 60)
    l_max = _window(
        34,
        "Longest window L_max",
        "The most points that a line is fitted to. Longer is smoother.",
        LONGEST_ON_THE_SLIDER,
    )
    w_t = param.Number(
        0.25,
        bounds=(0, limits.POSITION_EXPONENT),
        softbounds=(0, 4),
        step=0.05,
        label="End weight W_T",
        doc="How much a line counts near its ends. Higher keeps sharp tips sharper.",
    )
    cycles = settings.cycles()
    weights = settings.choice(
        {"Student's t": "student", "Normal": "normal"},
        label="How lines are weighted",
        doc="The distribution behind the goodness-of-fit weights.",
    )
    benchmark = settings.choice(
        {"All windows": "global", "Windows through the point": "local"},
        label="Benchmark for scatter",
        doc="What a window's scatter is judged against.",
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.smoothing = Output(model, chosen_settings)

    def implied(self, values: Values) -> Values:
        """A link that says where the sliders stand, and nothing of tuning, means the suggestion from N and b."""
        if not values.keys().isdisjoint(SLIDERS):
            return {"suggested": False, "tuned": False}
        return {"tuned": False} if "suggested" in values else {}

    def along_with(self, name: str, value: object) -> Values:
        if name not in SLIDERS:
            return {}
        values: Values = {"suggested": False}
        # One window length pushes the other along, as on a range slider.
        if name == "l_min" and isinstance(value, int):
            values["l_max"] = max(value, self.l_max)
        elif name == "l_max" and isinstance(value, int):
            values["l_min"] = min(value, self.l_min)
        return values

    def follow(self, used: GoofySettings | None) -> None:
        """While the settings are suggested, the sliders show those of the curve."""
        if self.suggested and used is not None:
            self.model.update(slider_values(used))


def chosen_settings(
    suggested: bool, l_min: int, l_max: int, w_t: float, cycles: int, weights: WeightForm, benchmark: Benchmark
) -> Smoothing:
    """The arguments to pass on: with suggested settings, the sliders' values are left out."""
    form = Smoothing(weights=weights, benchmark=benchmark)
    return form if suggested else form | Smoothing(l_min=l_min, l_max=l_max, w_t=w_t, cycles=cycles)


def slider_values(used: GoofySettings) -> Smoothing:
    return Smoothing(l_min=used.l_min, l_max=used.l_max, w_t=used.w_t, cycles=used.cycles)


def describe(used: GoofySettings) -> str:
    return f"Windows {used.l_min}–{used.l_max}, ends {used.w_t:g}, ×{used.cycles}"


def describe_lines(lines: Lines, where: str) -> str:
    return (
        f"{lines.weight.size:,} fitted lines pass through {where}; stronger colour means more weight. Their weighted "
        f"mean there, {lines.mean:.4g}, is the estimate after one cycle of smoothing. Click there again to hide them."
    )
