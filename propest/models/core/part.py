"""A small model: a few settings of a page, the outputs that follow them, and the rules that tie them together."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, ClassVar

import param

if TYPE_CHECKING:
    from propest.models.core.model import Model

# The precedence of a parameter that holds a visitor's data or passing state, and stays out of links.
UNLINKED = -1

# The values of some settings, by name.
Values = dict[str, object]


class Part(param.Parameterized):
    """Settings are parameters, and results are `Output` attributes that ``__init__`` makes.

    An output can follow the settings and outputs of its own part, and of those that the model lists before it.
    """

    # When a visitor changes the first setting, the others go back to their defaults.
    resets: ClassVar[Mapping[str, tuple[str, ...]]] = {}
    # What refers to the table, and goes when other data come.
    column_settings: ClassVar[tuple[str, ...]] = ()
    # What belongs to the last picture, and goes when a link brings another.
    passing: ClassVar[tuple[str, ...]] = ()
    # The settings that stand for a library argument of another name, so that its error appears at their control.
    settings_for: ClassVar[Mapping[str, tuple[str, ...]]] = {}

    def __init__(self, model: "Model") -> None:
        super().__init__()
        self.model = model
        model.join(self)

    def along_with(self, name: str, value: object) -> Values:
        """What else moves when a visitor gives any setting of the page this value. It may amend the value too."""
        return {}

    def implied(self, values: Values) -> Values:
        """What a hand-written link that gives these values means by the ones that it leaves out."""
        return {}

    def unused(self) -> set[str]:
        """The settings that have no effect as the others stand. Their controls are hidden."""
        return set()

    def awaited(self) -> set[str]:
        """The settings that are in use, and lack the visitor's data. So it is after a reload."""
        return set()
