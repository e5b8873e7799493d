"""What a visitor has marked on the plot."""

from dataclasses import dataclass
from typing import ClassVar

import param

from propest._core.checks import Floats
from propest.models.core.part import UNLINKED, Part, Values
from propest.smoothing.goofy.settings import GoofySettings

# Each has a colour of its own. One more pushes the oldest out.
MOST_PINS = 4
_MARKS = ("selected", "pins", "zoom")
_AXIS_MAKERS = ("view", "column", "holds", "frequency", "log", "x", "y", "points")
_DATA_MAKERS = ("source", "pdf", "beta_a", "beta_b", "trials", "noise", "seed", *_AXIS_MAKERS)


@dataclass(frozen=True, eq=False)
class Pin:
    """A kept curve. ``widths`` lets it be rescaled when the bins change. ``settings`` are GOOFY-loess's, if any."""

    label: str
    x: Floats
    y: Floats
    settings: GoofySettings | None
    widths: Floats | None = None


class Marks(Part):
    column_settings = _MARKS
    passing = ("pins", "zoom")
    resets: ClassVar = {**dict.fromkeys(_AXIS_MAKERS, _MARKS), "pdf": ("pins",)}

    selected = param.Integer(
        None,
        bounds=(0, 10**8),
        label="Show the lines through",
        doc="A bin or point, counted from 0. A click on the plot chooses one too.",
    )
    pins: param.Parameter[tuple[Pin, ...]] = param.Parameter((), precedence=UNLINKED)
    zoom: param.Parameter[tuple[float, float] | None] = param.Parameter(precedence=UNLINKED)

    def implied(self, values: Values) -> Values:
        """Pins outlast a link to the same data, such as a lesson's next step."""
        meant = self.model.defaults(_DATA_MAKERS) | values
        is_the_same = all(meant[name] == getattr(self.model, name) for name in _DATA_MAKERS)
        return {"pins": self.pins} if self.pins and is_the_same else {}

    def keep(self, pin: Pin) -> None:
        self.pins = (*self.pins, pin)[-MOST_PINS:]

    def toggle(self, place: int) -> None:
        """Select this bin or point, or let go of it if it is selected."""
        self.selected = None if place == self.selected else place
