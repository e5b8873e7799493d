"""A layer as a Bokeh renderer.

A figure's own methods build two more glyphs, for a muted and an unselected look, which triples what a layer costs the
server. The browser derives those itself.
"""

from bokeh import models

from propest.plots.layers import Layer

_GLYPHS = {
    "hbar": models.HBar,
    "hspan": models.HSpan,
    "line": models.Line,
    "quad": models.Quad,
    "scatter": models.Scatter,
    "segment": models.Segment,
    "text": models.Text,
    "varea": models.VArea,
    "vbar": models.VBar,
    "vspan": models.VSpan,
}
# A style's "color" and "alpha" stand for those of each part that the glyph has.
_SHORTHANDS = ("color", "alpha")
_PARTS = ("line", "fill")


def renderer_of(layer: Layer, source: models.ColumnDataSource) -> models.GlyphRenderer:
    kind = _GLYPHS[layer.glyph]
    style = dict(layer.style)
    for trait in _SHORTHANDS:
        if trait in style:
            names = kind.properties() & {f"{part}_{trait}" for part in _PARTS}
            style = dict.fromkeys(names, style.pop(trait)) | style
    return models.GlyphRenderer(data_source=source, glyph=kind(**style), name=layer.key)
