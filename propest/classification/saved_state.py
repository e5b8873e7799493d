"""The schema of a classifier's fitted state, and its JSON. Reading builds only what the schema lists.

A part is {"part": name, "fields": {…}}, an array {"array": type, "shape": […], "order": "C" or "F", "values": […]},
and a tuple a list. Floats are written with every digit.
"""

from collections.abc import Hashable
from dataclasses import fields, is_dataclass
from types import UnionType

import numpy as np
from numpy import ndarray

from propest._core.notes import Note
from propest.classification.classifier import Classifier
from propest.classification.columns import Column
from propest.classification.dependent import Dependent
from propest.classification.feature import Curve
from propest.classification.independent import Independent
from propest.classification.inputs import Inputs
from propest.classification.samples import SampleModel
from propest.classification.samples_score import Basis
from propest.classification.samples_summary import Scale
from propest.classification.saved_labels import Json, read_dtype, read_label, write_label


class _Part:
    """The class that holds a part, and each field's name in the file, with its type.

    Fields meet the class's own by their order, so no name in a class reaches the file.
    """

    def __init__(self, holder: type, **types: type | UnionType) -> None:
        self.holder = holder
        self.types = types


# Version 1. Any change to these names or types is a new version.
_SCHEMA = {
    "classifier": _Part(
        Classifier,
        classes=tuple,
        p_crit=float | int,
        notes=tuple,
        dependence=str,
        columns=tuple,
        model=Dependent | Independent,
        samples=SampleModel | str,
    ),
    "dependent": _Part(
        Dependent,
        curves=tuple,
        copies=ndarray,
        inputs=Inputs,
        pairs=ndarray,
        weights=ndarray,
        covariance=ndarray,
        shift=ndarray,
    ),
    "independent": _Part(Independent, curves=tuple, log_prior=ndarray, prior_variance=ndarray),
    "curve": _Part(Curve, column=Column, log_share=ndarray, variance=ndarray),
    "column": _Part(Column, name=Hashable, edges=ndarray | None, known=ndarray | None, categories=tuple | None),
    "inputs": _Part(Inputs, owner=ndarray, holds=ndarray, centre=ndarray, scale=ndarray, precision=ndarray),
    "samples": _Part(
        SampleModel,
        scales=tuple,
        basis=Basis,
        counts=tuple,
        method=str | None,
        priors=ndarray,
        prior_variance=ndarray,
        trust=ndarray,
    ),
    "sample-basis": _Part(Basis, values=ndarray, rows=ndarray, within=ndarray, class_of=ndarray),
    "sample-scale": _Part(Scale, name=Hashable, knots=ndarray, scores=ndarray, categories=tuple),
}


def write_state(state: object) -> Json:
    for name, part in _SCHEMA.items():
        if isinstance(state, part.holder) and is_dataclass(state):
            written = [write_state(getattr(state, field.name)) for field in fields(state)]
            return {"part": name, "fields": dict(zip(part.types, written, strict=True))}
    if isinstance(state, ndarray):
        return _write_array(state)
    if isinstance(state, tuple):
        return [write_state(member) for member in state]
    return str(state) if isinstance(state, Note) else write_label(state)


def read_state(saved: Json) -> object:
    if isinstance(saved, list):
        return tuple(read_state(member) for member in saved)
    if isinstance(saved, dict) and "part" in saved:
        return _read_part(saved["part"], saved["fields"])
    if isinstance(saved, dict) and "array" in saved:
        return _read_array(saved)
    return read_label(saved)


def _read_part(name: str, saved: dict[str, Json]) -> object:
    if name not in _SCHEMA:
        raise ValueError(f"it holds the unknown part {name!r:.60}")
    part = _SCHEMA[name]
    if missing := part.types.keys() - saved.keys():
        raise ValueError(f"its {name} lacks the field {min(missing)!r}")
    if unknown := saved.keys() - part.types.keys():
        raise ValueError(f"its {name} has the unknown field {min(unknown)!r:.60}")
    values = {key: read_state(saved[key]) for key in part.types}
    for key, value in values.items():
        if not isinstance(value, part.types[key]):
            raise ValueError(f"its {name} has a {type(value).__name__} in the field {key!r}")
    return part.holder(*values.values())


def _write_array(array: ndarray) -> Json:
    values = array.ravel().tolist()
    if not np.isfinite(array).all():  # JSON has no word for these.
        values = [write_label(value) for value in values]
    # The layout in memory sets the order of a sum, and so its last digit.
    order = "F" if np.isfortran(array) else "C"
    return {"array": array.dtype.name, "shape": list(array.shape), "order": order, "values": values}


def _read_array(saved: dict[str, Json]) -> ndarray:
    flat = np.array([read_label(value) for value in saved["values"]], read_dtype(saved["array"]))
    return np.asarray(flat.reshape(saved["shape"]), order=saved["order"])
