"""A lesson above the page, one step at a time."""

from collections.abc import Callable, Mapping
from functools import partial

from dashboards.address import LESSON, STEP
from dashboards.lessons import Lesson
from dashboards.parts.controls import button
from dashboards.parts.form import Group
from dashboards.parts.text import text, write
from dashboards.sight import Sight


class LessonCard(Group):
    """``follow`` opens a link. The card turns to another step by that means, so that each step has an address."""

    def __init__(
        self,
        lessons: Mapping[str, Lesson],
        sight: Sight,
        follow: Callable[[dict[str, str]], object],
        closed: Callable[[], object],
    ) -> None:
        self._lessons = lessons
        self._sight = sight
        self._follow = follow
        self._closed = closed
        self._name = ""
        self._place = 0
        self._title = text(kind="heading")
        self._words = text(kind="lesson")
        self._faults = text(kind="error")
        self._back = button("Back", partial(self._turn, -1))
        self._do = button("Do it for me", lambda: follow(self.query | self._lesson.settings_after(self._place)))
        self._next = button("Next", self._go_on, style="primary")
        body = Group(self._words, sight.buttons, self._back, self._do, self._next, style="row")
        close = button("Close", self.close, style="quiet close")
        super().__init__(self._title, body, self._faults, close, style="card", label="Lesson", visible=False)

    @property
    def query(self) -> dict[str, str]:
        """What an address says of the lesson."""
        return {LESSON: self._name, STEP: str(self._place + 1)} if self.visible else {}

    def open(self, name: str, place: int) -> None:
        self._name = name
        self._place = place
        self._write()

    def complain(self, faults: list[str]) -> None:
        write(self._faults, "\n".join(faults))

    def close(self) -> None:
        self.update(visible=False)
        self._sight.clear()
        self._closed()

    @property
    def _lesson(self) -> Lesson:
        return self._lessons[self._name]

    @property
    def _is_at_the_end(self) -> bool:
        return self._place == len(self._lesson.steps) - 1

    def _later_lessons(self) -> list[str]:
        names = list(self._lessons)
        return names[names.index(self._name) + 1 :]

    def _go_on(self) -> None:
        if not self._is_at_the_end:
            self._turn(1)
        elif later := self._later_lessons():
            self._follow({LESSON: later[0]})

    def _turn(self, by: int) -> None:
        """A step's words are true of the picture that the earlier steps lead to, whatever was moved meanwhile."""
        place = min(max(self._place + by, 0), len(self._lesson.steps) - 1)
        self._follow({LESSON: self._name, STEP: str(place + 1)})

    def _write(self) -> None:
        steps = self._lesson.steps
        step = steps[self._place]
        progress = f" · {self._place + 1} of {len(steps)}" if len(steps) > 1 else ""
        write(self._title, self._lesson.title + progress)
        write(self._words, step.text)
        self._back.update(visible=self._place > 0)
        self._do.update(visible=bool(step.sets))
        goes_on = not self._is_at_the_end or bool(self._later_lessons())
        self._next.update(label="Next lesson" if self._is_at_the_end else "Next", visible=goes_on)
        self.update(visible=True)
