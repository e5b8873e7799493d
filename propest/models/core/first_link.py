"""A link of the first release may leave out settings whose defaults have changed since. Its page then says so."""

from collections.abc import Collection
from typing import ClassVar

import param

from propest.models.core.part import Part, Values
from propest.models.core.table_source import READ_SETTINGS

# The precedence of a parameter that follows from a link. It stays out of links, and holds nothing private.
FROM_LINK = -2
# Only a link or a file that a page has written names all of these.
_OF_A_FULL_LINK = {"seed", *READ_SETTINGS}


class FirstLink(Part):
    """A subclass lists what its page has gained since the first release, and in ``resets`` what ends the notes."""

    later_settings: ClassVar[Collection[str]]
    later_views: ClassVar[Collection[str]]
    passing = ("first_link",)

    first_link: param.Parameter[tuple[str, ...]] = param.Parameter(
        (), precedence=FROM_LINK, doc="The settings that the link named, if the first release could have read it."
    )

    def read(self, values: Values, afresh: bool) -> Values:
        """The dashboard's own lessons and offers are short, and open ``afresh``. They mean what they do today."""
        is_our_own = afresh and not values.keys() >= _OF_A_FULL_LINK
        is_later = values.get("view") in self.later_views or not values.keys().isdisjoint(self.later_settings)
        asks_for_nothing = values.keys() <= {"view"}
        if is_our_own or is_later or asks_for_nothing:
            return {}
        return {"first_link": tuple(sorted(values))}
