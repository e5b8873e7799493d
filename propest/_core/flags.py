"""The argument parser of both commands, under which a flag that was cut short keeps its meaning as flags are added."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Sequence
from copy import copy
from typing import Any, NoReturn

_READING = "sheet encoding separator decimal header dates missing"
_GOOFY = "l-min l-max w-t cycles weights benchmark"
_STUDY = "pdfs trials runs bins seed scheduler format out"
_DENOISE = "column counts bins lower upper log method band simultaneous summary confidence start plot"
_OPTIMIZE = "trials confidence posterior bins optimizer rounds smoothing grid out"
_COUNTING = "method confidence alternative column success by counts merge"

# Each release's flags beside --help, the latest first. A release adds an entry, and none is ever edited.
_RELEASES = {
    "b396436": {
        "propest-dashboard": "port address no-browser allow-origin lessons workers max-visitors max-uploads-mb "
        "no-warm-up",
        "propest interval": f"{_COUNTING} {_READING}",
        "propest contrast": f"paired measure groups second {_COUNTING} {_READING}",
        "propest plan": "width bound power p p2 failures allocation measure method alternative confidence curve out",
        "propest denoise": f"weigh idealize {_DENOISE} {_READING} {_GOOFY}",
        "propest smooth": f"x y lower upper {_READING} {_GOOFY}",
        "propest classify": f"label features groups tailor z p-crit dependence folds seed save model out {_READING}",
        "propest optimize": _OPTIMIZE,
        "propest compare": f"methods confidence {_STUDY}",
        "propest calibrate": f"start tolerance {_STUDY} {_GOOFY}",
    },
    "ac15701": {
        "propest-dashboard": "port address no-browser allow-origin lessons",
        "propest interval": "method confidence",
        "propest denoise": f"{_DENOISE} {_READING} {_GOOFY}",
        "propest smooth": f"x y {_READING} {_GOOFY}",
        "propest optimize": _OPTIMIZE,
        "propest compare": f"methods confidence {_STUDY}",
        "propest calibrate": f"start {_STUDY} {_GOOFY}",
    },
}
# No word after this one is a flag.
_END_OF_FLAGS = "--"


class _RefusedError(Exception):
    """One way to read the arguments has failed, and another may not."""


class Parser(ArgumentParser):
    """Takes options between positional arguments, and every short form of a flag that a release took.

    Where releases read a word differently, the latest reading that fits the other arguments holds.
    """

    _is_trying = False

    def parse_known_args(self, args: Iterable[str] | None = None, namespace: Any = None) -> tuple[Any, list[str]]:
        if self._is_trying:
            return super().parse_known_args(args, namespace)
        words = sys.argv[1:] if args is None else list(args)
        refusals = []
        for reading in _readings(words, self.prog):
            try:
                return self._try(reading, namespace), []
            except _RefusedError as refusal:
                refusals.append(str(refusal))
        return self.error(refusals[0])

    def error(self, message: str) -> NoReturn:
        if self._is_trying:
            raise _RefusedError(message)
        super().error(message)

    def _try(self, words: Sequence[str], namespace: Namespace | None) -> Namespace:
        self._is_trying = True
        try:
            # The plain way comes first, since the intermixed one loses a "--" before a file's name.
            return self.parse_args(words, copy(namespace))
        except _RefusedError:
            return self.parse_intermixed_args(words, copy(namespace))
        finally:
            self._is_trying = False


def _readings(words: list[str], command: str) -> list[list[str]]:
    """The words with their flags in full, as each release would have it."""
    released = [["help", *commands[command].split()] for commands in _RELEASES.values() if command in commands]
    end = words.index(_END_OF_FLAGS) if _END_OF_FLAGS in words else len(words)
    readings = [[_in_full(word, [first, *released]) for word in words[:end]] + words[end:] for first in released]
    return readings or [words]


def _in_full(word: str, releases: list[list[str]]) -> str:
    """By the first release in which the word meant one flag. Any other word is left to argparse."""
    if not word.startswith("--"):
        return word
    typed, equals, value = word.removeprefix("--").partition("=")
    for flags in releases:
        meant = [typed] if typed in flags else [flag for flag in flags if flag.startswith(typed)]
        if len(meant) == 1:
            return f"--{meant[0]}{equals}{value}"
    return word
