"""A visitor's own table, which every page that takes data then shows."""

from functools import partial

import param

from propest.models.core.loading import OWN_DATA, OWN_SOURCES
from propest.models.core.setting_text import to_text
from propest.models.core.table_source import READ_SETTINGS, TableSource


class SharedTable:
    """Hands a new file or paste, and each choice of how to read it, from the page in sight to the others."""

    def __init__(self) -> None:
        self._sources: list[TableSource] = []
        # In the order in which they are set, since a change of data resets how they are read.
        self._values: dict[str, object] = {}
        self._is_passing_on = False

    @property
    def link(self) -> dict[str, str]:
        """The part of a link that shows the table. It is empty while the visitor has brought none."""
        return {name: to_text(value) for name, value in self._values.items() if name in ("source", *READ_SETTINGS)}

    def join(self, source: TableSource) -> None:
        self._bring_to([source])
        self._sources.append(source)
        source.param.watch(partial(self._on_change, source), ["upload", "pasted", *READ_SETTINGS])

    def forget(self) -> None:
        """Drop the visitor's data from every page, and turn those that showed them to their first source."""
        self._values = {}
        self._is_passing_on = True
        try:
            for source in self._sources:
                model = source.model
                if source.source in OWN_SOURCES.values():
                    model.change("source", source.param.source.default)
                model.update(model.defaults(name for name in OWN_DATA if name in model.settings))
        finally:
            self._is_passing_on = False

    def _on_change(self, giver: TableSource, *events: param.parameterized.Event) -> None:
        is_new = any(event.name in ("upload", "pasted") for event in events)
        if self._is_passing_on or not (is_new or giver.source == self._values.get("source")):
            return
        self._values = {name: getattr(giver, name) for name in ("upload", "pasted", "source", *READ_SETTINGS)}
        # A page that has since been turned to an example stays there until other data come.
        self._bring_to([each for each in self._sources if is_new or each.source == giver.source])

    def _bring_to(self, takers: list[TableSource]) -> None:
        """By way of ``change``, so that a taker drops the columns that it had chosen from other data."""
        self._is_passing_on = True
        try:
            for taker in takers:
                for name, value in self._values.items():
                    if getattr(taker, name) != value:
                        taker.model.change(name, value)
        finally:
            self._is_passing_on = False
