"""The controls that bring a user's table in, and choose among its names."""

from collections.abc import Callable, Mapping

from dashboards.parts.controls import Control, control, described, entry, listed
from dashboards.parts.files import FileChooser
from dashboards.parts.form import Field, Fold
from dashboards.parts.text import text, write
from propest._core import limits
from propest._core.errors import InputError
from propest.io.table import Table
from propest.models.core.loading import Upload
from propest.models.core.model import Model
from propest.models.core.table_source import READ_SETTINGS, TableSource

# Pasted text travels in one websocket message, which has a size limit of its own.
_LONGEST_PASTE = 3_000_000


def _upload_control(data: TableSource) -> Control:
    hint = f"{data.param.upload.doc} Up to {limits.FILE_BYTES // 10**6} MB."

    def receive(name: str, content: bytes) -> None:
        data.model.change("upload", Upload(name, content))

    def name_the_file(*_: object) -> None:
        write(name_shown, data.upload.name if data.upload and data.source == "file" else "")

    name_shown = text(kind="note file-name")
    data.param.watch(name_the_file, ["upload", "source"])
    name_the_file()
    chooser = FileChooser("Choose or drop a file", hint, limits.FILE_BYTES, receive)
    return Control(data.model, "upload", chooser, name_shown)


def _paste_control(model: Model) -> Control:
    typed_here = ""

    def receive(pasted: str) -> None:
        nonlocal typed_here
        if len(pasted) >= _LONGEST_PASTE:
            made.complain(f"Pasted text has a limit of {_LONGEST_PASTE:,} characters. Upload a file instead.")
        else:
            typed_here = pasted
            made.accept(pasted)

    def show(pasted: str) -> None:
        """What was typed here is not sent back, since it may be long."""
        box.update(brought=None if pasted == typed_here else pasted)

    box = Field("lines", receive, **described(model.parameter("pasted")), longest=_LONGEST_PASTE)
    made = Control(model, "pasted", box)
    made.follow(show)
    return made


class NameChoice(Control):
    """Choose one or several of some names that follow the data. It is hidden while there are none."""

    def __init__(self, model: Model, name: str, several: bool = False) -> None:
        self._several = several
        kind = "chips" if several else "select"
        self._choice = entry(kind, self._choose, visible=False, **described(model.parameter(name)))
        super().__init__(model, name, self._choice)

    def offer(self, options: Mapping[str, str] | list[str], chosen: str | list[str] | None) -> None:
        """``options`` are names, or lead from labels to names."""
        by_label = options if isinstance(options, Mapping) else {each: each for each in options}
        wanted = chosen if isinstance(chosen, list) else [chosen]
        known = [each for each in wanted if each in by_label.values()]
        value = known if self._several else next(iter(known), None)
        self._choice.update(options=listed(by_label), value=value, visible=bool(options))

    def _choose(self, chosen: str | list[str]) -> None:
        self.accept("\n".join(chosen) if isinstance(chosen, list) else chosen)


def name_control(
    model: Model,
    name: str,
    options: Callable[[Table], list[str]],
    current: Callable[[Table], str | list[str]],
    several: bool = False,
    also_follows: tuple[str, ...] = (),
) -> Control:
    """Choose among names from the table. ``current`` says what the setting stands for, even while it is empty."""
    made = NameChoice(model, name, several)
    data = model.part(TableSource)

    def list_options(*_: object) -> None:
        try:
            table = data.loaded.result.table if data.loaded.result else None
            names = options(table) if table else []
            made.offer(names, current(table) if table and names else None)
        except InputError:  # The view says what is wrong.
            made.offer([], None)

    data.loaded.param.watch(list_options, "result")
    model.watch(list_options, [name, *data.all_column_settings, *also_follows])
    data.loaded.active = True
    list_options()
    return made


def source_controls(model: Model) -> list[Control]:
    sheet = name_control(model, "sheet", lambda table: sorted(table.sheets), lambda table: table.sheets[0])
    return [control(model, "source"), _upload_control(model.part(TableSource)), _paste_control(model), sheet]


def reading_fold(model: Model) -> Fold:
    return Fold("How the file is read", [control(model, name) for name in READ_SETTINGS if name != "sheet"])
