"""Results pickle under their public names, and are loaded whole or not at all.

A pickle names ``propest._restore`` and "Histogram", and not the module of the class, which may move.
"""

from dataclasses import MISSING, fields, is_dataclass
from functools import cached_property
from importlib import import_module
from typing import Any, SupportsIndex

from propest._core.errors import InputError

# Raised when a field changes its meaning. One that is added, dropped or renamed is noticed without it.
VERSION = 1
_PUBLIC_MODULES = {"": "propest", "analyses.": "propest.analyses"}
# The parts of results that have no public name. A pickle holds the key, so only the module may change.
_PARTS = {
    "Note": "propest._core.notes",
    "Indicator": "propest.designs.diagnostic",
    "Sample": "propest.histograms.sample",
    "Step": "propest.prior.optimisers",
    "GoofySettings": "propest.smoothing.goofy.settings",
    "Statistic": "propest.smoothing.summaries",
    "Study": "propest.simulation.study",
    "Tally": "propest.simulation.tally",
    "TrialPdf": "propest.simulation.pdfs",
    "Basis": "propest.classification.samples_score",
    "Column": "propest.classification.columns",
    "Curve": "propest.classification.feature",
    "Dependent": "propest.classification.dependent",
    "Independent": "propest.classification.independent",
    "Inputs": "propest.classification.inputs",
    "SampleModel": "propest.classification.samples",
    "Scale": "propest.classification.samples_summary",
}
_ADVICE = "Load it with the version of propest that wrote it, or compute it again with this one."

State = dict[str, Any]


class Picklable:
    """A public class, or one of `_PARTS`. A class whose fields have changed mends old states in ``__setstate__``."""

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        name = _lasting_name(type(self))
        if name is None:  # Such as a caller's own subclass.
            return super().__reduce_ex__(protocol)
        arguments = self.__getnewargs__() if hasattr(self, "__getnewargs__") else ()
        return restore, (name, VERSION, *arguments), self.__getstate__()

    def __getstate__(self) -> State:
        return _without_cache(type(self), vars(self))

    def __setstate__(self, state: State) -> None:
        state = _without_cache(type(self), state)
        if is_dataclass(self):
            state = _completed(type(self), state, is_ours=_lasting_name(type(self)) is not None)
        vars(self).update(state)


def restore(name: str, version: int, *arguments: object) -> object:
    """An object of the class with this name, which is yet to be given its state."""
    kind: Any = _class_named(name)
    if kind is None or version > VERSION:
        raise InputError(f"This pickle holds a {name} of a later propest. {_ADVICE}")
    return kind.__new__(kind, *arguments)


restore.__module__ = "propest"
restore.__qualname__ = "_restore"


def _class_named(name: str) -> type | None:
    package, dot, own_name = name.rpartition(".")
    module = _PARTS.get(name) or _PUBLIC_MODULES.get(package + dot)
    found = getattr(import_module(module), own_name, None) if module else None
    return found if isinstance(found, type) else None


def _lasting_name(kind: type) -> str | None:
    names = (prefix + kind.__name__ for prefix in _PUBLIC_MODULES)
    return next((name for name in names if _class_named(name) is kind), None)


def _without_cache(kind: type, state: State) -> State:
    return {name: value for name, value in state.items() if not isinstance(getattr(kind, name, None), cached_property)}


def _completed(kind: type, state: State, is_ours: bool) -> State:
    """A field that an earlier release lacked takes its default."""
    declared = {field.name: field for field in fields(kind)}
    if is_ours and (unknown := state.keys() - declared.keys()):
        raise InputError(f"This pickled {kind.__name__} has the unknown field {min(unknown)!r}. {_ADVICE}")
    whole = {}
    for name, field in declared.items():
        if name in state:
            whole[name] = state[name]
        elif field.default is not MISSING:
            whole[name] = field.default
        elif field.default_factory is not MISSING:
            whole[name] = field.default_factory()
        else:
            raise InputError(f"This pickled {kind.__name__} lacks the field {name!r}. {_ADVICE}")
    return whole | state
