"""Holds what Matplotlib drew against the Bokeh figure that it came from."""

import itertools
from xml.etree import ElementTree

import numpy as np
from matplotlib.text import Text
from numpy.testing import assert_allclose


def column(renderer, name):
    given = getattr(renderer.glyph, name)
    return np.asarray(renderer.data_source.data[given] if isinstance(given, str) else given, float)


def _points(renderer, *pairs):
    columns = np.broadcast_arrays(*(column(renderer, name) for pair in pairs for name in pair.split()))
    return np.column_stack(columns).reshape(-1, 2)


def _found_and_expected(renderer, artists):
    first = artists[0]
    match type(renderer.glyph).__name__:
        case "Line":
            return first.get_xydata(), _points(renderer, "x y")
        case "Scatter":
            points = _points(renderer, "x y")
            return np.ma.compress_rows(first.get_offsets()), points[np.isfinite(points).all(axis=1)]
        case "Segment":
            return np.vstack([path.vertices for path in first.get_paths()]), _points(renderer, "x0 y0", "x1 y1")
        case "HSpan":
            return [each.get_ydata()[0] for each in artists], column(renderer, "y")
        case "VSpan":
            return [each.get_xdata()[0] for each in artists], column(renderer, "x")
        case "Text":
            assert [each.get_text() for each in artists] == list(renderer.data_source.data["text"])
            return [each.xy for each in artists], _points(renderer, "x y")
        case "Image":
            return first.get_array().filled(np.nan), column(renderer, "image")[0]
        case "VArea":
            corners = np.vstack([path.vertices for path in first.get_paths()])
            return np.unique(corners, axis=0), np.unique(_points(renderer, "x y1", "x y2"), axis=0)
    boxes = np.array([path.vertices[[0, 2]] for path in first.get_paths()])
    match type(renderer.glyph).__name__:
        case "VBar":
            return np.c_[boxes[:, :, 0].mean(axis=1), boxes[:, 1, 1]], _points(renderer, "x top")
        case "HBar":
            return np.c_[boxes[:, 1, 0], boxes[:, :, 1].mean(axis=1)], _points(renderer, "right y")
    return boxes.reshape(-1, 2), _points(renderer, "left bottom", "right top")


def assert_same_numbers(ax, figure):
    drawn = [each for each in figure.renderers if each.visible and each.name != "frame"]
    filled = [each for each in drawn if min(map(len, each.data_source.data.values()))]
    assert filled
    for renderer in filled:
        artists = [each for each in ax.get_children() if each.get_gid() == renderer.name]
        if renderer.name is None:  # HoloViews's ring.
            artists = ax.collections[-1:]
        assert artists, renderer.name
        assert_allclose(*_found_and_expected(renderer, artists), atol=1e-12, err_msg=str(renderer.name))


def svg_text(content):
    return [each.text for each in ElementTree.fromstring(content).iter("{http://www.w3.org/2000/svg}text")]


def assert_legible(sheet, monkeypatch):
    """No text is too small, cut off, or on other text, and no legend lies on a frame."""
    drawn = {}
    with monkeypatch.context() as patch:
        patch.setattr(Text, "draw", lambda text, _: drawn.update({text: text.get_window_extent().padded(-1)}))
        sheet.figure.draw_without_rendering()
    boxes = {text: box for text, box in drawn.items() if text.get_visible() and text.get_text()}
    paper = sheet.inches.transformed(sheet.figure.dpi_scale_trans)
    assert boxes
    for text, box in boxes.items():
        assert 6 <= text.get_fontsize() <= 8, text
        assert paper.contains(*box.min) and paper.contains(*box.max), text
    assert [pair for pair in itertools.combinations(boxes, 2) if boxes[pair[0]].overlaps(boxes[pair[1]])] == []
    for legend, cell in itertools.product(sheet.figure.legends, sheet.cells):
        assert not legend.get_window_extent().overlaps(cell.ax.get_window_extent())
