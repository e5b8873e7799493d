"""What the models of all pages share."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import param

from propest.models.output import InlineScheduler, Output, Scheduler

if TYPE_CHECKING:
    import pandas as pd

# The precedence of a parameter that holds a visitor's data or passing state, and stays out of links.
UNLINKED = -1


@dataclass(frozen=True, eq=False, kw_only=True)
class Report:
    """What every view shows around its plot: a caption, the table to download, and code that reproduces it."""

    caption: str
    table: Callable[[], "pd.DataFrame"] = field(repr=False)
    code: str = field(repr=False)
    notes: tuple[str, ...] = ()


def python_lines(*lines: str, numpy: bool = False) -> str:
    imports = ["import numpy as np"] * numpy + ["import propest as pe", ""]
    return "\n".join(imports + [line for line in lines if line])


def confidence_setting() -> Any:
    return param.Number(
        0.95,
        bounds=(0, 1),
        inclusive_bounds=(False, False),
        softbounds=(0.5, 0.995),
        step=0.005,
        label="Confidence ξ",
        doc="How often an interval claims to hold the truth.",
    )


def seed_setting() -> Any:
    return param.Integer(1, bounds=(0, 2**31), label="Seed", doc="The same seed gives the same random draws.")


class Model(param.Parameterized):
    """Settings are parameters; results are `Output` attributes."""

    def __init__(self, scheduler: Scheduler | None = None, **settings: Any) -> None:
        super().__init__(**settings)
        self.scheduler: Scheduler = scheduler or InlineScheduler()

    def change(self, name: str, value: Any) -> None:
        """Set one setting as a visitor does, together with whatever must move with it."""
        setattr(self, name, value)

    @staticmethod
    def implied(values: dict[str, Any]) -> dict[str, Any]:
        """What a hand-written link that gives these values means by the ones that it leaves out."""
        return {}

    def outputs(self) -> Iterator[Output]:
        return (value for value in vars(self).values() if isinstance(value, Output))

    def close(self) -> None:
        """Stop all work, as when the visitor has left."""
        for output in self.outputs():
            output.active = False
            output.cancel()
