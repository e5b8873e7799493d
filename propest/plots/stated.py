"""Marks that point out, in a picture, the figures that its sentence states."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from propest._core.checks import Floats
from propest.plots.layers import Layer, Span

# In pixels: half a letter's width, the room between a mark and its words, and the height of a line of words.
_HALF_A_LETTER = 3.3
_GAP = 13
_LINE = 21
# Marks that are nearer than these shares of the axes would have their words overlap, on a phone at least.
_NEAR_ACROSS = 0.45
_NEAR_UP = 0.05
# Dark words on a pale ground can be read over any curve, in both themes and in print.
_WORDS = {
    "text_align": "center",
    "text_baseline": "middle",
    "text_font_size": "12px",
    "text_color": "#1f2328",
    "background_fill_color": "white",
    "background_fill_alpha": 0.9,
    "border_line_color": "colour",
    "border_line_width": 1.5,
    "padding": 2,
}


class Stated(NamedTuple):
    x: float
    y: float
    text: str
    colour: str


def stated_marks(figures: Sequence[Stated], x_span: Span, y_span: Span) -> list[Layer]:
    """A ring and a few words for each. One that lies below the y axis gets an arrowhead at its foot instead."""
    x = np.array([each.x for each in figures], float)
    true_y = np.array([each.y for each in figures], float)
    y = np.maximum(true_y, y_span[0])
    is_cut_off = true_y < y
    across = _share_of(x_span, x)
    half_width = _HALF_A_LETTER * np.array([len(each.text) for each in figures])
    data = {
        "x": x,
        "y": y,
        "ring": np.where(is_cut_off, 0.0, 10.0),
        "arrow": np.where(is_cut_off, 13.0, 0.0),
        "text": np.array([each.text for each in figures], str),
        "colour": np.array([each.colour for each in figures], str),
        "right": np.where(across < 0.5, 1, -1) * (half_width + _GAP),
        "down": _LINE * _lines_down(across, _share_of(y_span, y)),
    }
    place = {"x": "x", "y": "y"}
    ring = {"size": "ring", "color": "colour", "fill_alpha": 0, "line_width": 2}
    arrow = {"size": "arrow", "color": "colour", "marker": "inverted_triangle"}
    words = {"text": "text", "x_offset": "right", "y_offset": "down"}
    return [
        Layer("stated", "scatter", data, place | ring),
        Layer("stated-below", "scatter", data, place | arrow),
        Layer("stated-words", "text", data, place | words | _WORDS),
    ]


def _share_of(span: Span, values: Floats) -> Floats:
    low, high = span
    return (values - low) / ((high - low) or 1)


def _lines_down(across: Floats, up: Floats) -> Floats:
    """Words that would overlap give way toward the middle of the picture, and keep their order."""
    placed = up.copy()
    order = np.argsort(-np.abs(up - 0.5), kind="stable")
    for rank, mark in enumerate(order):
        inward = 1 if up[mark] < 0.5 else -1
        for other in order[:rank]:
            is_beside = abs(across[mark] - across[other]) < _NEAR_ACROSS
            if is_beside and abs(placed[mark] - placed[other]) < _NEAR_UP:
                placed[mark] = placed[other] + inward * _NEAR_UP
    return (up - placed) / _NEAR_UP
