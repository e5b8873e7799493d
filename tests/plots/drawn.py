"""Reads a figure as the browser does: through each glyph, since a source may hold columns that nothing draws."""

import numpy as np
from numpy.testing import assert_allclose


def coordinate(picture, name, which):
    renderer = picture.select_one({"name": name})
    assert renderer.visible
    column = getattr(renderer.glyph, which)
    return np.asarray(renderer.data_source.data[column]) if isinstance(column, str) else column


def assert_draws(picture, name, **coordinates):
    for which, expected in coordinates.items():
        found = coordinate(picture, name, which)
        assert np.size(found) == np.size(expected) > 0, f"{which} of {name}"
        assert_allclose(found, expected, rtol=1e-9, atol=1e-12, err_msg=f"{which} of {name}")


def assert_whiskers(picture, name, x, y, lower, upper):
    assert_draws(picture, name, x=x, y=y)
    assert_draws(picture, f"{name}-bars", x0=x, x1=x, y0=lower, y1=upper)


def assert_rows(picture, name, y, estimate, lower, upper):
    assert_draws(picture, name, x=estimate, y=y)
    assert_draws(picture, f"{name}-bars", x0=lower, x1=upper, y0=y, y1=y)


def assert_curve(picture, name, x, estimate, lower, upper):
    assert_draws(picture, name, x=x, y=estimate)
    assert_draws(picture, f"{name}-band", x=x, y1=lower, y2=upper)


def names(picture):
    return [renderer.name for renderer in picture.renderers if renderer.visible]


def legend(picture):
    return {item.label.value: [renderer.name for renderer in item.renderers] for item in picture.legend[0].items}


def hover(picture, name):
    """What the hover shows for a layer, under each label."""
    renderer = picture.select_one({"name": name})
    (tool,) = (tool for tool in picture.hover if renderer in tool.renderers)
    return {label: list(renderer.data_source.data[field[1:].split("{")[0]]) for label, field in tool.tooltips}


def axis_labels(picture):
    return picture.xaxis[0].axis_label.text, picture.yaxis[0].axis_label.text


def tick_names(axis):
    return {place: name.text for place, name in axis.major_label_overrides.items()}
