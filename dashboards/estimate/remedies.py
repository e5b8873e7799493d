"""The buttons under a warning that the data seem to have weights, clusters or strata."""

from functools import partial

from dashboards.parts.controls import button
from dashboards.parts.form import Group
from dashboards.parts.section import Section
from propest._core.notes import has_kind
from propest.analyses.answers.noticing import UNUSED_DESIGN, Remedy
from propest.models.estimate.roles import ColumnRoles


class Remedies(Group):
    """It takes no room unless its section shows that warning."""

    def __init__(self, roles: ColumnRoles, section: Section) -> None:
        super().__init__(style="row remedies", label="How the data were collected")
        self._roles = roles
        self._section = section
        self._shown: tuple[Remedy, ...] = ()
        section.output.param.watch(self._show, "result")
        section.param.watch(self._show, "is_dimmed")
        self._show()

    def _show(self, *_: object) -> None:
        result = None if self._section.is_dimmed else self._section.output.result
        counting = self._roles.counting.result
        is_warned = result is not None and has_kind(result.notes, UNUSED_DESIGN)
        remedies = counting.remedies if counting and is_warned else ()
        if remedies == self._shown:
            return
        self._shown = remedies
        self.fields.clear()
        self.add(*(button(each.label, partial(self._roles.assign, each.roles)) for each in remedies))
