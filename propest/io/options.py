"""The choices that settle how a file is read, and the error that asks for one."""

from dataclasses import dataclass

from propest._core import checks
from propest._core.errors import InputError

SEPARATORS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " ", "none": "\x1f"}
DECIMALS = {"point": ".", "comma": ","}
DATE_ORDERS = ("day-first", "month-first")


class AmbiguousInputError(InputError):
    """The file can be read in more than one way. ``argument`` names the option that decides."""

    def __init__(self, question: str, argument: str | None = None, choices: tuple[str, ...] = ()) -> None:
        hint = f" Set the {argument} option to {' or '.join(choices)}." if choices else ""
        super().__init__(question + hint, argument)


@dataclass(frozen=True)
class ReadOptions:
    """See `propest.read_table`. None means: decide from the file."""

    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header: int | None = None
    dates: str | None = None
    missing: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for name, marks in (("separator", SEPARATORS), ("decimal", DECIMALS)):
            given = getattr(self, name)
            if given is not None and given not in marks.values():
                object.__setattr__(self, name, marks[checks.choice(given, marks, name, {"\\t": "tab"})])
        if self.dates is not None:
            object.__setattr__(self, "dates", checks.choice(self.dates, DATE_ORDERS, "dates"))
        if self.header is not None:
            object.__setattr__(self, "header", checks.whole_number(self.header, "header", 0, 500))
        missing = (self.missing,) if isinstance(self.missing, str | int | float) else self.missing
        object.__setattr__(self, "missing", tuple(str(value).strip() for value in missing))
