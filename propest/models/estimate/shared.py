"""Where the Estimate page's counts come from, and what its intervals claim."""

from collections.abc import Iterable

from propest.models.core import settings
from propest.models.core.loading import OWN_SOURCES
from propest.models.core.part import Part, Values
from propest.models.core.table_source import TableSource, example_sources, source_choice

TYPED = "typed"

_SIDES = {"Two-sided interval": "two-sided", "Lower bound": "greater", "Upper bound": "less"}


class Data(TableSource):
    source = source_choice(example_sources("election", "recovery") | {"Type counts": TYPED} | OWN_SOURCES)

    @property
    def is_typed(self) -> bool:
        return self.source == TYPED


class Claim(Part):
    confidence = settings.confidence()
    alternative = settings.choice(_SIDES, "Interval or bound", "A bound gives one limit only: “at least” or “at most”.")
    planned = settings.planned()


def implied_by_counts(values: Values, typed: Iterable[str], **meant: str) -> Values:
    """A link that states counts, and no source, means those counts."""
    if "source" in values or values.keys().isdisjoint(typed):
        return {}
    return {"source": TYPED, **meant}
