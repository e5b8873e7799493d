"""One tab of a page."""

from dataclasses import dataclass
from textwrap import dedent
from typing import ClassVar

from propest.models.core.output import Output
from propest.models.core.part import Part
from propest.models.core.report import Report


@dataclass
class Guide:
    """“How to read this”.

    ``text`` is three or four plain sentences. ``formula`` is one to three lines, in which an underscore starts a
    subscript. ``source`` is the place in the paper, or the source of what the paper does not have.
    """

    text: str
    formula: str
    source: str

    def __post_init__(self) -> None:
        self.text = " ".join(self.text.split())
        self.formula = dedent(self.formula).strip()
        self.source = " ".join(self.source.split())


class View(Part):
    """A part with one ``output`` to show. Its settings get their controls, and their place in links, by themselves.

    ``OneView`` in ``propest/models/estimate/one.py`` is drawn by ``OneSection`` in ``dashboards/estimate/one.py``.
    """

    # As in a link.
    key: ClassVar[str]
    title: ClassVar[str]
    guide: ClassVar[Guide]
    # A page with many views sorts its tabs under headings.
    heading: ClassVar[str] = ""

    output: Output[Report]
