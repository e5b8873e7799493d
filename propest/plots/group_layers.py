"""The picture of several groups' curves, and of the difference between two."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace

from propest._core.limits import MOST_BANDS, MOST_CURVES
from propest.plots import colours
from propest.plots.histogram_layers import histogram_curve, inside_the_edges, overflow_bars
from propest.plots.layers import Layer, level
from propest.plots.peak_layers import peak_marks
from propest.smoothing.groups import CurveDifference, DenoisedGroups
from propest.smoothing.peaks.result import Peaks

_LONGEST_LABEL = 16
_DASHES: tuple[list[int], ...] = ([], [8, 4], [2, 3], [10, 3, 2, 3])


def drawn_groups(groups: DenoisedGroups, chosen: Sequence[Hashable] = ()) -> list[Hashable]:
    """The chosen groups and the largest others, in their own order."""
    by_claim = sorted(groups.curves, key=lambda label: (label not in chosen, -groups.curves[label].trials))
    return [label for label in groups.curves if label in by_claim[:MOST_CURVES]]


def short_name(label: Hashable) -> str:
    name = str(label)
    if len(name) <= _LONGEST_LABEL:
        return name
    half = _LONGEST_LABEL // 2
    return f"{name[:half]}…{name[1 - half :]}"


def group_layers(
    groups: DenoisedGroups, chosen: Sequence[Hashable] = (), peaks: Mapping[Hashable, Peaks] | None = None
) -> list[Layer]:
    """Each group has a colour and a dash. Among many groups, only the chosen ones show their bands."""
    drawn = drawn_groups(groups, chosen)
    names: list[str] = []
    layers = []
    for place, label in enumerate(drawn):
        curve = groups.curves[label]
        own = curve.histogram or groups.histogram
        name = f"{short_name(label)} ({own.trials:,})"
        # A legend merges entries of one name.
        names.append(f"{name} #{place + 1}" if name in names else name)
        colour = colours.SERIES[place]
        band, stroke = histogram_curve(own, curve, f"group{place}", names[-1], colour)
        if len(drawn) <= MOST_BANDS or label in chosen:
            layers.append(band)
        layers.append(replace(stroke, style={**stroke.style, "line_dash": _DASHES[place % len(_DASHES)]}))
        layers += overflow_bars(own, f"group{place}-overflow", colour, (place, len(drawn)))
        if peaks and label in peaks:
            layers += peak_marks(peaks[label], own, stroke.data["estimate"], f"group{place}-peaks", colour, label=None)
    return layers


def difference_layers(groups: DenoisedGroups, gap: CurveDifference) -> list[Layer]:
    """Like the curves, it leaves the overflows out."""
    pair = {label: inside_the_edges(groups.curves[label]) for label in (gap.first, gap.second)}
    inside = replace(groups, curves=pair).difference(gap.first, gap.second)
    label = f"{short_name(gap.first)} − {short_name(gap.second)}"
    zero = level("zero", 0, color=colours.GREY, line_width=1, line_dash="dotted")
    return [zero, *histogram_curve(groups.histogram, inside, "difference", label, colours.INDIGO)]
