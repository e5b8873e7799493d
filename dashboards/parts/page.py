"""A page: controls for a sidebar, and one section for each of its model's views."""

from collections.abc import Callable, Mapping
from typing import Any, ClassVar, Generic, TypeVar
from urllib.parse import urlencode

import panel as pn
import param

from dashboards.parts.controls import Control, control
from dashboards.parts.counted import CountedTable
from dashboards.parts.files import download
from dashboards.parts.form import Fold, Form, Group, column
from dashboards.parts.guides import GUIDES, GuideCard
from dashboards.parts.saved_page import saved_page
from dashboards.parts.section import Section
from dashboards.parts.tabs import ViewSets, tabs
from propest.models.core import links
from propest.models.core.model import Model

SIDEBAR_WIDTH = 330

PageModel = TypeVar("PageModel", bound=Model)


class Page(pn.viewable.Viewer, Generic[PageModel]):
    """A control is shown only while the open view depends on it. A view is built when first opened."""

    # As in a link.
    key: ClassVar[str]
    model_type: type[PageModel]
    sections: ClassVar[Mapping[str, Callable[[Any], Section]]]
    view_sets: ClassVar[ViewSets] = {}

    def __init__(self, model: PageModel | None = None) -> None:
        super().__init__()
        self.model: PageModel = self.model_type() if model is None else model
        self._controls: dict[str, Control] = {}
        self._relevant: set[str] | None = None
        self._built: dict[str, Section] = {}
        self.sidebar = Form(*self.build_controls())
        self._guide = GuideCard()
        self._counted = CountedTable([self.add(made) for made in self.build_roles()])
        tab_row = Group(*tabs(self.model, self.view_sets), self._guide.opener, style="row tabs")
        self.main = column(tab_row, self._guide, self._counted)
        self.model.param.watch(self._open_view, "view")
        self.model.param.watch(self.show_relevant_controls, list(self.model.param))
        self._open_view()

    def __panel__(self) -> pn.Row:
        """The page on its own, as in a notebook."""
        return pn.Row(pn.Column(self.sidebar, width=SIDEBAR_WIDTH), self.main, sizing_mode="stretch_width")

    @property
    def section(self) -> Section:
        return self._built[self.model.view]

    def build_controls(self) -> list[Control | Fold]:
        raise NotImplementedError

    def build_roles(self) -> list[Control]:
        """The controls that say what a table's columns are for. They stand above the answer, not in the sidebar."""
        return []

    def hidden_settings(self) -> set[str]:
        """Settings that the open view depends on, but that have no effect as the others stand."""
        return set()

    def controls(self, *names: str) -> list[Control]:
        return [self.add(control(self.model, name)) for name in names]

    def add(self, made: Control) -> Control:
        self._controls[made.setting] = made
        return made

    def show_relevant_controls(self, *_: object) -> None:
        if self.model.view not in self._built:
            return
        relevant = {*self.section.output.settings, *self.section.also_shows} - self.hidden_settings()
        if relevant == self._relevant:
            return
        self._relevant = relevant
        with self.sidebar.held():
            for name, each in self._controls.items():
                each.update(visible=name in relevant)

    def link(self, **more: str) -> str:
        query = {"page": self.key, "v": links.LINK_VERSION, **links.to_query(self.model), **more}
        return "?" + urlencode(query, safe="(),")

    def _build(self, view: str) -> None:
        section = self._built[view] = self.sections[view](self.model)
        section.output.param.watch(self._point_at_cause, "error")
        section.output.param.watch(self._show_counted, ["result", "error"])
        hint = "One HTML file with the plot, table, settings and code. It opens without a server."
        save = download("Save as a page", f"propest-{self.key}-{view}.html", self._as_web_page, hint)
        section.actions.add(save, place=len(section.actions.fields) - 1)
        self.main.append(section)

    def _as_web_page(self) -> bytes:
        result = self.section.finished_result()
        linked = [self._controls[name] for name in links.linked_names(self.model) if name in self._controls]
        in_use = [each for each in linked if each.is_shown]
        settings = [(str(each.parameter.label), each.in_words()) for each in in_use]
        view = next(label for label, name in self.model.param.view.names.items() if name == self.model.view)
        guide = GUIDES[self.key][self.model.view]
        return saved_page(f"propest: {view}", self.section.layout, result, guide, settings, self.link())

    @pn.io.hold()
    def _open_view(self, *_: object) -> None:
        view = self.model.view
        if view not in self._built:
            self._build(view)
        self._guide.show(GUIDES[self.key][view])
        earlier = self.section.output.result
        for name, section in self._built.items():
            section.layout.visible = name == view
            section.output.active = section.output is self._built[view].output
        if self.section.output.result is earlier:  # A fresh one has been drawn already.
            self.section.refresh()
        self._show_counted()
        self.show_relevant_controls()

    def _show_counted(self, *_: object) -> None:
        output = self.section.output
        result = output.result if output.error is None else None
        self._counted.show(result.counted if result else None)

    def _point_at_cause(self, event: param.parameterized.Event) -> None:
        """Repeat an error under the control that caused it, and unfold that control."""
        self._complain(event.old, "")
        self._complain(event.new, str(event.new))

    def _complain(self, error: Exception | None, message: str) -> None:
        """An empty message clears the complaint, even from a control that is no longer shown."""
        argument = getattr(error, "argument", None) or ""
        names = self.model.settings_named(argument)
        candidates = [self._controls[name] for name in names if name in self._controls]
        if message:
            candidates = [each for each in candidates if each.visible]
        if not candidates:
            return
        cause = candidates[0]
        cause.complain(message)
        if message and isinstance(cause.parent, Fold):
            cause.parent.unfold()
