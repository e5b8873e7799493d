"""Parts act as one model."""

import param
import pytest

from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.part import Part
from propest.models.core.view import View


class Size(Part):
    size = param.Integer(1)


class AreaView(View):
    key = title = "area"
    resets = {"size": ("height",)}  # noqa: RUF012
    height = param.Integer(2)

    def __init__(self, model):
        super().__init__(model)
        self.calls = []
        self.output = Output(model, lambda size, height: self.calls.append((size, height)))


class Shape(Model):
    shared_types = (Size,)
    view_types = (AreaView,)


def test_a_change_across_parts_is_computed_once_and_whole():
    model = Shape()
    view = model.part(AreaView)
    view.output.active = True
    model.update({"height": 5, "size": 3})
    model.change("size", 4)
    assert view.calls == [(1, 2), (3, 5), (4, 2)]


def test_two_parts_cannot_have_one_setting():
    class Twice(Shape):
        shared_types = (Size, Size)

    with pytest.raises(ValueError, match="size"):
        Twice()
