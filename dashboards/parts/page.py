"""A page: controls for a sidebar, and one section for each of its model's views."""

import importlib
from collections.abc import Iterable, Iterator, Sequence
from typing import ClassVar

import panel as pn
import param

from dashboards.parts.controls import Control, control
from dashboards.parts.counted import CountedTable
from dashboards.parts.figure_download import FigureDownload
from dashboards.parts.files import Download
from dashboards.parts.form import Field, Fold, Form, Group, column
from dashboards.parts.guides import GuideCard
from dashboards.parts.saved_page import saved_page
from dashboards.parts.section import Section
from dashboards.parts.tabs import tabs
from propest.models.core import links
from propest.models.core.model import Model, outputs_of
from propest.models.core.view import View

SIDEBAR_WIDTH = 330


class Page(pn.viewable.Viewer):
    """A control is shown only while the open view depends on it. A view is built when first opened."""

    # As in a link.
    key: ClassVar[str]
    model_type: ClassVar[type[Model]]

    def __init__(self, model: Model | None = None) -> None:
        super().__init__()
        self.model = self.model_type() if model is None else model
        self._relevant: set[str] | None = None
        self._blamed: Control | None = None
        self._built: dict[str, Section] = {}
        self._figure_downloads: dict[str, FigureDownload] = {}

        roles = self.build_roles()
        sidebar = self._with_plain_controls(self.build_controls(), roles)
        self._controls = _controls_in([*sidebar, *roles])
        self.sidebar = Form(*sidebar)
        self._guide = GuideCard()
        self._counted = CountedTable(roles)
        tab_row = Group(*tabs(self.model), self._guide.opener, style="row tabs")
        self.main = column(tab_row, self._guide, self._counted)

        self.model.watch(self._open_view, ["view"])
        self.model.watch(self._show_relevant_controls, self.model.settings)
        for part in self.model.shared:
            for output in outputs_of(part):
                output.param.watch(self._show_relevant_controls, "result")
        self._open_view()

    def __panel__(self) -> pn.Row:
        """The page on its own, as in a notebook."""
        return pn.Row(pn.Column(self.sidebar, width=SIDEBAR_WIDTH), self.main, sizing_mode="stretch_width")

    @property
    def section(self) -> Section:
        return self._built[self.model.view]

    def fields(self) -> Iterator[Field]:
        """Those of the sidebar, of the top of the page and of the open view, shown or not."""
        for form in (self.sidebar, self.main[0], *self.section.layout.select(Form)):
            yield from form.walk()

    def build_controls(self) -> Sequence[Field]:
        """The controls whose place or kind matters. Every other setting gets a plain one, above the first fold."""
        return []

    def build_roles(self) -> Sequence[Field]:
        """The controls that say what a table's columns are for. They stand above the answer, not in the sidebar."""
        return []

    def build_remedies(self, section: Section) -> Sequence[Field]:
        """The buttons that answer a view's warning. They stand right under it."""
        return []

    def typed_for(self, view: str) -> links.Query:
        """What the visitor has typed here, and keeps when the welcome leads to this view."""
        return {}

    def invite_typing(self) -> None:
        """Put the cursor where the data are typed, if they are."""

    def controls(self, *names: str) -> list[Control]:
        return [control(self.model, name) for name in names]

    def _with_plain_controls(self, sidebar: Sequence[Field], roles: Sequence[Field]) -> list[Field]:
        placed = {"view", *_controls_in([*sidebar, *roles])}
        plain = self.controls(*(name for name in links.linked_names(self.model) if name not in placed))
        unfolded = [each for each in sidebar if not isinstance(each, Fold)]
        folds = [each for each in sidebar if isinstance(each, Fold)]
        return [*unfolded, *plain, *folds]

    def _show_relevant_controls(self, *_: object) -> None:
        if self.model.view not in self._built:
            return
        relevant = {*self.section.output.settings, *self.section.also_shows} - self.model.unused_settings()
        if relevant == self._relevant:
            return
        self._relevant = relevant
        with self.sidebar.held():
            for name, each in self._controls.items():
                each.update(visible=name in relevant)

    def query(self) -> links.Query:
        return {"page": self.key, "v": str(links.LINK_VERSION), **links.to_query(self.model)}

    def link(self, **more: str) -> str:
        return links.as_search(self.query() | more)

    def _build(self, view: str) -> None:
        section = self._built[view] = _section_for(self.model.views[view])
        section.output.param.watch(self._point_at_cause, "error")
        section.output.param.watch(self._show_counted, "result")
        section.param.watch(self._show_counted, "is_dimmed")
        hint = "One HTML file with the plot, table, settings and code. It opens without a server."
        save = Download("Save as a page", f"propest-{self.key}-{view}.html", self._as_web_page, hint)
        figure = FigureDownload(section, f"propest-{self.key}-{view}", self.model.scheduler)
        self._figure_downloads[view] = figure
        section.actions.add(figure, save, place=len(section.actions.fields) - 1)
        pn.state.onload(figure.follow_picture)  # A view's only picture may be one that comes later.
        section.under_warning.add(*self.build_remedies(section))
        self.main.append(section)

    def _as_web_page(self) -> bytes:
        result = self.section.finished_result()
        linked = [self._controls[name] for name in links.linked_names(self.model) if name in self._controls]
        in_use = [each for each in linked if each.is_shown]
        settings = [(str(each.parameter.label), each.in_words()) for each in in_use]
        view = self.model.views[self.model.view]
        return saved_page(f"propest: {view.title}", self.section.layout, result, view.guide, settings, self.link())

    @pn.io.hold()
    def _open_view(self, *_: object) -> None:
        view = self.model.view
        if view not in self._built:
            self._build(view)
        self._guide.show(self.model.views[view].guide)
        earlier = self.section.output.result
        for name, section in self._built.items():
            section.layout.visible = name == view
            section.output.active = section.output is self._built[view].output
        if self.section.output.result is earlier:  # A fresh one has been drawn already.
            self.section.refresh()
        self._figure_downloads[view].follow_picture()
        self._show_counted()
        self._show_relevant_controls()

    def _show_counted(self, *_: object) -> None:
        if self.model.view not in self._built:
            return
        result = None if self.section.is_dimmed else self.section.output.result
        self._counted.show(result.counted if result else None)

    def _point_at_cause(self, event: param.parameterized.Event) -> None:
        """Repeat an error under the control that caused it, and unfold that control."""
        if self._blamed is not None:
            self._blamed.complain("")
        shown = [name for name, each in self._controls.items() if each.visible]
        setting = self.model.setting_for(getattr(event.new, "argument", None) or "", shown)
        self._blamed = self._controls[setting] if setting else None
        if self._blamed is None:
            return
        self._blamed.complain(str(event.new))
        if isinstance(self._blamed.parent, Fold):
            self._blamed.parent.unfold()


def _controls_in(fields: Iterable[Field]) -> dict[str, Control]:
    return {each.setting: each for field in fields for each in field.walk() if isinstance(each, Control)}


def _section_for(view: View) -> Section:
    """Each view is drawn by its namesake in the page's folder."""
    kind = type(view)
    module = importlib.import_module(kind.__module__.replace("propest.models", "dashboards"))
    return getattr(module, kind.__name__.removesuffix("View") + "Section")(view)
