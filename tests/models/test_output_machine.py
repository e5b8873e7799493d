"""Any order of changing, cancelling, hiding and closing keeps an output's promises."""

import param
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from propest._core.errors import InputError
from propest._core.progress import Progress
from propest.models.core.model import Model
from propest.models.core.openings import OPENINGS
from propest.models.core.output import Output
from propest.models.core.part import UNLINKED, Part
from propest.models.core.view import View
from tests.models.by_hand import ByHand

STEPS = 3
LONG = ("study", "tool")


class MainView(View):
    """A file, a study of it that follows the settings, and a tool that a button starts."""

    key = title = "main"
    x = param.Integer(0)

    def __init__(self, model):
        super().__init__(model)
        self.table = Output(model, model._read)
        self.study = Output(model, model._long("study"))
        self.tool = Output(model, model._long("tool"), button_in="main")


class OtherView(View):
    key = title = "other"


class File(Part):
    file = param.String("", precedence=UNLINKED)


class Page(Model):
    shared_types = (File,)
    view_types = (MainView, OtherView)

    def __init__(self):
        super().__init__(ByHand())
        self.reads = 0
        self.steps = dict.fromkeys(LONG, 0)

    def _read(self, file):
        self.reads += 1
        if file == "bad":
            raise InputError("The file is bad.")
        return file

    def _long(self, name):
        def work(table, x):
            for done in range(1, STEPS + 1):
                self.steps[name] += 1
                yield Progress(done / STEPS, (table, x, done))

        return work


class Visitor(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        OPENINGS.clear()
        self.page = Page()
        self.files = 1
        self.closed = False
        # What the visitor has asked for and not cancelled since.
        self.asked = {"study": True, "tool": False}
        # Each state of the settings in order, and how far along them each output's results have come.
        self.history = [("", 0)]
        self.shown = dict.fromkeys(LONG, 0)
        for name in LONG:
            getattr(self.page, name).param.watch(lambda event, name=name: self.arrived(name, event.new), "result")
        self.page.study.active = True

    def arrived(self, name, result):
        assert not self.closed
        *used, done = result
        self.shown[name] = self.history.index(tuple(used), self.shown[name])  # Raises if it is a stale one.
        if name == "tool":
            assert self.wants("tool")
        if name == "tool" or done < STEPS:
            assert tuple(used) == self.history[-1]

    def wants(self, name):
        page = self.page
        in_view = page.study.active if name == "study" else page.view == "main"
        return self.asked[name] and in_view and not page.hidden and not self.closed

    @rule(file=st.sampled_from([None, None, "", "good", "bad"]))
    def change(self, file):
        page = self.page
        self.asked["study"] = True
        if page.tool.error is not None:
            self.asked["tool"] = False
        file = page.file if file is None else file
        self.files += file != page.file
        self.history.append((file, page.x + 1))
        page.update({"file": file, "x": page.x + 1})

    @precondition(lambda self: self.page.view == "main" and not self.page.hidden)
    @rule()
    def press(self):
        self.asked["tool"] = True
        self.page.tool.run()

    @rule(name=st.sampled_from(LONG))
    def cancel(self, name):
        output = getattr(self.page, name)
        if output.progress is not None:
            self.asked[name] = False
            output.cancel()

    @rule(name=st.sampled_from(LONG))
    def run_again(self, name):
        output = getattr(self.page, name)
        if output.cancelled:
            self.asked[name] = True
            output.restart()

    @rule()
    def switch_view(self):
        self.page.view = "other" if self.page.view == "main" else "main"
        self.page.study.active = self.page.view == "main"

    @rule()
    def switch_page(self):
        self.page.hidden = not self.page.hidden

    @precondition(lambda self: len(self.history) > 4)
    @rule()
    def close(self):
        self.closed = True
        self.page.close()

    @precondition(lambda self: self.page.scheduler.waiting)
    @rule(place=st.integers(0, 1))
    def work(self, place):
        waiting = self.page.scheduler.waiting
        work, then = waiting.pop(place % len(waiting))
        then(work())

    @rule()
    def wait(self):
        """What is wanted ends on the newest settings. The rest stops within the step that was under way."""
        page, before = self.page, dict(self.page.steps)
        under_way = len(page.scheduler.waiting)
        page.scheduler.finish()
        for name in LONG:
            output = getattr(page, name)
            assert output.progress is None
            if not self.wants(name):
                assert page.steps[name] - before[name] <= min(under_way, 1)
            elif page.file == "bad":
                assert "bad" in str(output.error)
            else:
                assert (output.result, output.error, output.cancelled) == ((page.file, page.x, STEPS), None, False)

    @invariant()
    def each_output_has_one_piece_of_work_at_most(self):
        owners = [then.func.__self__ for _, then in self.page.scheduler.waiting]
        assert len(owners) == len(set(owners))

    @invariant()
    def a_result_of_other_settings_is_outdated(self):
        study = self.page.study
        if study.result is not None and not self.closed:
            assert study.is_outdated == (study.result[:2] != self.history[-1])

    @invariant()
    def no_work_is_done_twice(self):
        assert self.page.reads <= self.files
        assert max(self.page.steps.values()) <= STEPS * len(self.history)

    def teardown(self):
        self.wait()


TestVisitor = Visitor.TestCase
TestVisitor.settings = settings(max_examples=100, stateful_step_count=30)
