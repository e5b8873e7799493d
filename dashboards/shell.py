"""One visitor's dashboard: the pages in their frame, and the link that holds their settings."""

from collections.abc import Mapping
from functools import partial

import panel as pn
import panel_material_ui as mui

from dashboards import short_links
from dashboards.address import LESSON, STEP, Address
from dashboards.frame import frame_around
from dashboards.header import NO_LESSON, Header
from dashboards.keeper import Keeper
from dashboards.lesson_card import LessonCard
from dashboards.lessons import load_lessons
from dashboards.lost_connection import announce_a_lost_connection
from dashboards.pages import PAGES, page_type
from dashboards.parts.files import SaveAndLoad
from dashboards.parts.form import Fold, Form, column
from dashboards.parts.page import Page
from dashboards.parts.text import text, write
from dashboards.parts.touch import Touch
from dashboards.serving import memory
from dashboards.serving.scheduler import SessionScheduler
from dashboards.serving.stranded_messages import send_stranded_messages
from dashboards.sight import Sight
from dashboards.welcome import Answer, Welcome
from propest.models.core import links
from propest.models.core.shared_table import SharedTable
from propest.models.core.table_source import TableSource

pn.extension("tabulator")
send_stranded_messages()

FIRST_PAGE = "denoise"
_MOST_PROBLEMS_SHOWN = 20


class Shell:
    def __init__(self) -> None:
        self._document = pn.state.curdoc
        self._scheduler = SessionScheduler(self._document)
        self._pages: dict[str, Page] = {}
        self._current = ""
        self._table = SharedTable()
        self._lessons = load_lessons()

        self._problems = text(kind="error")
        self._advice = text(kind="advice")
        self._welcome = Welcome(self._answer)
        self._keeper = Keeper(self._open_kept_link, self._forget_data)
        self._address = Address(self._query, partial(self.follow_link, afresh=True), self._keeper.note_link)
        self._sight = Sight()
        self._lesson = LessonCard(self._lessons, self._sight, self.follow_link, self._address.follow)
        self._header = Header(self._lessons, lambda name: self.follow_link({"page": name}), self._open_lesson)
        self._sidebar = pn.Column(sizing_mode="stretch_width", margin=(6, 4, 0, 0))
        notices = (self._problems, self._keeper.offer, self._welcome, self._advice)
        card = Form(self._lesson, css_classes=["fields", "pinned"])
        self._main = column(self._keeper, self._sight, Touch(), *notices, card)
        files = Fold("Save and load settings", [SaveAndLoad("settings", self._saved_settings, self._load_settings)])
        self.frame = frame_around(
            [Form(self._header), self._address], [self._sidebar, Form(self._keeper.notice, files)], self._main
        )

        query = _query_of_the_address()
        self.follow_link(query)
        self._welcome.update(visible=not query)
        self.frame.param.watch(self._address.follow, "dark_theme")
        announce_a_lost_connection(self._document)
        pn.state.on_session_destroyed(self._close)
        pn.state.onload(self._address.start)
        pn.state.onload(self._end_with_the_tab)

    def follow_link(self, query: Mapping[str, str], afresh: bool = False) -> None:
        """Open the link's page or lesson with its settings, and name any value that cannot be used."""
        settings = short_links.in_full(query)
        lesson = settings.pop(LESSON, None)
        step = settings.pop(STEP, "1")
        self._welcome.update(visible=False)
        write(self._advice, "")
        with self._address.held():
            if lesson in self._lessons:
                self._open_step(lesson, step, settings)
                return
            self._lesson.close()
            problems = []
            if lesson is not None:
                problems.append(f"Ignored lesson={lesson[:60]}. The lessons are: {', '.join(self._lessons)}.")
            self._open(settings, afresh, *problems)

    def _open_step(self, name: str, step: str, settings: links.Query) -> None:
        lesson = self._lessons[name]
        places = {str(place + 1): place for place in range(len(lesson.steps))}
        problems = [] if step in places else [f"Ignored {STEP}={step[:60]}. The lesson has {len(places)} step(s)."]
        place = places.get(step, 0)
        self._lesson.open(name, place)
        earlier = lesson.settings_after(place - 1)
        is_on_its_page = settings.get("page", earlier.get("page")) == earlier.get("page")
        self._open(earlier | settings if is_on_its_page else settings, True, *problems)
        unknown = self._sight.show(lesson.steps[place], self._pages[self._current])
        is_on_its_view = is_on_its_page and settings.get("view", earlier.get("view")) == earlier.get("view")
        self._lesson.complain(unknown if is_on_its_view else [])

    def _open(self, query: Mapping[str, str], afresh: bool, *earlier_problems: str) -> None:
        settings = dict(query)
        name = settings.pop("page", FIRST_PAGE)
        version = settings.pop("v", str(links.LINK_VERSION))
        problems = list(earlier_problems)
        if name not in PAGES:
            problems.append(f"Ignored page={name[:60]}. The pages are: {', '.join(PAGES)}.")
            name = FIRST_PAGE
        if version != str(links.LINK_VERSION):
            problems.append(
                f"This link has format v={version[:20]}, which is unknown here, so it may open differently."
            )
        problems += self._prepare(name, settings, afresh)
        self._show(name)
        write(self._problems, "\n".join(problems[:_MOST_PROBLEMS_SHOWN]))

    def _open_lesson(self, name: str) -> None:
        if name == NO_LESSON:
            self._lesson.close()
            self._welcome.update(visible=True)
        else:
            self.follow_link({LESSON: name})

    def _answer(self, answer: Answer) -> None:
        """On the visitor's own data if they have brought any, and on an example otherwise."""
        if self._table.link and answer.advice:
            view = {name: answer.link[name] for name in ("page", "view")}
            self.follow_link(view | self._table.link, afresh=True)
        else:
            page = self._pages.get(answer.link.get("page", ""))
            typed = page.typed_for(answer.link["view"]) if page else {}
            self.follow_link(answer.link | typed, afresh=True)
            write(self._advice, answer.advice)
            self._pages[self._current].invite_typing()

    def _prepare(self, name: str, settings: Mapping[str, str], afresh: bool) -> list[str]:
        if name in self._pages:
            return links.apply_query(self._pages[name].model, settings, afresh)
        model = page_type(name).model_type(scheduler=self._scheduler)
        model.follow_link = self.follow_link
        if "upload" in model.settings:
            self._table.join(model.part(TableSource))
            self._keeper.watch(model)
            model.watch(lambda *_: write(self._advice, ""), ["source", "view"])
        problems = links.apply_query(model, settings, afresh)
        self._pages[name] = page_type(name)(model)
        model.watch(self._address.follow, links.linked_names(model))
        return problems

    def _show(self, name: str) -> None:
        self._current = name
        self._header.mark(name)
        for other, page in self._pages.items():
            page.sidebar.visible = page.main.visible = other == name
            page.model.hidden = other != name
        if self._pages[name].main not in self._main:
            self._sidebar.append(self._pages[name].sidebar)
            self._main.append(self._pages[name].main)
        self._keeper.turn_to(self._pages[name].model)

    def _open_kept_link(self, query: dict[str, str]) -> None:
        self.follow_link({"page": self._current} | query)

    def _forget_data(self) -> None:
        self._table.forget()
        memory.give_back_soon()

    def _saved_settings(self) -> str:
        return links.to_file(self._current, {name: page.model for name, page in self._pages.items()})

    def _load_settings(self, saved: bytes) -> None:
        current, pages = links.from_file(saved, PAGES)
        problems = []
        with self._address.held():
            for name, settings in pages.items():
                problems += self._prepare(name, settings, afresh=True)
            self.follow_link({"page": current})
        write(self._problems, "\n".join(problems[:_MOST_PROBLEMS_SHOWN]))

    def _query(self) -> links.Query:
        theme = {"theme": "dark"} if self.frame.dark_theme else {}
        return self._lesson.query | self._pages[self._current].query() | theme

    def _end_with_the_tab(self) -> None:
        """A page never reconnects, so once it has loaded there is nothing to wait for after it disconnects."""
        session = getattr(self._document.session_context, "session", None)
        if session is not None and session.connection_count:
            session.request_expiration()

    def _close(self, _: object) -> None:
        self._scheduler.close()
        if self._table.link:
            memory.give_back_soon()
        for page in self._pages.values():
            page.model.close()
        self._pages.clear()


def _query_of_the_address() -> dict[str, str]:
    given = {name: values[-1].decode(errors="replace") for name, values in pn.state.session_args.items()}
    return links.settings_in(given)


def create_dashboard() -> mui.Page:
    return Shell().frame
