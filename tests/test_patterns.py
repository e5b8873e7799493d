"""No regular expression backtracks over a long text, which would stall a server for all its visitors.

The patterns are found in the source, so a new one is tested without being listed. Each gets texts of the longest
length that a line may have. One pass over such a text takes milliseconds, and a pass from each of its characters
takes from many seconds to days. So no speed is asserted: a watchdog on processor time only ends what would hang.
"""

import ast
import importlib
import re
import signal
from pathlib import Path

import pytest

import propest
from propest.io.records import LONGEST_LINE
from propest.models.compare.studies import _terms
from propest.models.core.setting_text import LONGEST_TEXT

HANG_SECONDS = 2
# A tenth of the length takes a quadratic pattern a hundredth of the time. Half of that is allowed, to be safe.
SCREEN_SHRINKS_BY, SCREEN_SECONDS = 10, HANG_SECONDS / 200
# What each method of `re` and of pandas' `.str` does with its pattern.
SCANS = dict.fromkeys(
    ["search", "sub", "subn", "split", "findall", "finditer", "contains", "extract", "replace"], "findall"
)
USES = SCANS | {"match": "match", "fullmatch": "fullmatch"}
# Values for the local names that patterns are built from.
LOCALS = {"separator": ",", "decimal": ".", "other": ",", "start": ",", "line_start": rb'[ \t"]*+(?:#|a[" \t,]++b)'}
# These only ever see a text that was first found to be this short.
SHORT_TEXTS = {
    "propest.io.cells._DATE": 60,
    "propest.io.cells._DECORATED": 360,
    "propest.io.cells._NUMBER[decimal]": 360,
}
# Each is stretched at every place, so that a pattern gets deep into a match before it fails.
SAMPLES = [
    " <= -1.5e3 ",
    "[ 1.5 , 2 )",
    "$1,000k",
    "1-Jan-62 1:00+",
    "1 day, 1:00",
    '"a" "b"',
    "a: 1 of 2;",
    "goofy(a=1) ",
    "a_id",
    'sep=,;\n"",\n',
    "1 -1.",
    '<c r="A1" t="e"><f>a</f> <v>1</v></c>',
    "<table:table-row a",
    "```é\t|",
]


def hostile_texts(length):
    for sample in SAMPLES:
        yield sample * (length // len(sample))
        yield sample[:-1] * (length // len(sample))
        for place, character in enumerate(sample):
            if not sample[place - 1 : place + 1].isalpha():  # One letter stands for its word.
                yield sample[:place] + character * length + "\0"


def pattern_of(call, names):
    """The pattern that this call applies and its source, or None if it applies none."""
    owner = ast.unparse(call.func.value)
    is_pandas = owner.endswith(".str") and call.func.attr != "split"
    if owner == "re" or is_pandas:
        pattern = eval(ast.unparse(call.args[0]), names)
        return re.compile(pattern), ast.unparse(call.args[0])
    if owner.split("[")[0] in names and "(" not in owner and isinstance(found := eval(owner, names), re.Pattern):
        return found, owner
    return None


def patterns_in(module):
    """Each pattern with the method that it is used with. One that is only passed on is taken to be searched for."""
    names = vars(module) | LOCALS
    tree = ast.parse(Path(module.__file__).read_text(encoding="utf-8"))
    calls = [node for node in ast.walk(tree) if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute)]
    used = set()
    for call in calls:
        if call.func.attr in USES and (found := pattern_of(call, names)):
            used.add(found[0])
            yield *found, USES[call.func.attr]
    for name, value in vars(module).items():
        if isinstance(value, re.Pattern) and value not in used:
            yield value, name, "findall"
    for function in (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)):
        for node in ast.walk(function):
            if isinstance(node, ast.Assign) and ast.unparse(node.value).startswith("re.compile("):
                yield eval(ast.unparse(node.value), names), ast.unparse(node.targets[0]), "findall"


def all_patterns():
    root = Path(propest.__file__).parent
    for path in sorted(root.rglob("*.py")):
        if re.search(r"(?m)^import re$|\.str\.", path.read_text(encoding="utf-8")):
            name = ".".join(path.relative_to(root.parent).with_suffix("").parts)
            for pattern, source, use in dict.fromkeys(patterns_in(importlib.import_module(name))):
                yield pytest.param(f"{name}.{source}", pattern, use, id=f"{name}.{source[:30]}-{use}")


def hangs(work, text, seconds=HANG_SECONDS):
    def give_up(*_):
        raise TimeoutError

    usual = signal.signal(signal.SIGVTALRM, give_up)
    try:
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
            work(text)
        finally:  # The timer may fire even here.
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    except TimeoutError:
        return True
    finally:
        signal.signal(signal.SIGVTALRM, usual)
    return False


def text_that_hangs(pattern, use, length):
    """Shorter texts go first, and only one that is slow there is tried at its full length."""
    work = getattr(pattern, use)
    for short, full in zip(hostile_texts(length // SCREEN_SHRINKS_BY), hostile_texts(length), strict=True):
        if isinstance(pattern.pattern, bytes):
            short, full = short.encode(), full.encode()
        # An exponential pattern may need every character of a text that is short already.
        is_suspect = length < LONGEST_LINE or hangs(work, short, SCREEN_SECONDS)
        if is_suspect and hangs(work, full):
            return full[:50]
    return None


PATTERNS = list(all_patterns())
needs_watchdog = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="Windows has no timer of processor time")


def test_the_patterns_are_found():
    assert len(PATTERNS) > 60


@needs_watchdog
def test_the_watchdog_catches_a_quadratic_pattern():
    assert text_that_hangs(re.compile(r"\s+x"), "findall", LONGEST_LINE) == " " * 50


@needs_watchdog
@pytest.mark.parametrize(("name", "pattern", "use"), PATTERNS)
def test_a_pattern_gets_through_the_longest_text(name, pattern, use):
    assert text_that_hangs(pattern, use, SHORT_TEXTS.get(name, LONGEST_LINE)) is None


@needs_watchdog
def test_typed_lists_are_split_at_the_longest_length():
    for text in [*hostile_texts(LONGEST_TEXT), " " * LONGEST_TEXT + ")", "(" * LONGEST_TEXT]:
        assert not hangs(_terms, text), f"{text[:50]!r}…"


@pytest.mark.parametrize(
    ("typed", "terms"),
    [
        (" normal,beta(2, 5); mixture(1,0,1; 2,3,4) ", ["normal", "beta(2, 5)", "mixture(1,0,1; 2,3,4)"]),
        ("beta(2,5 normal", ["beta(2", "5", "normal"]),
        (" ,; ", []),
    ],
)
def test_a_list_is_split_outside_brackets(typed, terms):
    assert _terms(typed) == terms
