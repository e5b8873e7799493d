"""Intervals side by side, marked by whether they hold p."""

from collections.abc import Iterator

from propest.models.coverage.outcomes import Intervals
from propest.plots import colours
from propest.plots.layers import Layer, level, whiskers


def hits_and_misses(result: Intervals, x_name: str) -> Iterator[Layer]:
    kinds = (
        ("hit", result.hit, "Holds the truth", colours.HIT, "circle"),
        ("miss", ~result.hit, "Misses it", colours.MISS, "x"),
    )
    for key, kept, label, colour, marker in kinds:
        estimate, _, lower, upper = (column[kept] for column in result.figures[:4])
        yield from whiskers(key, result.x[kept], estimate, lower, upper, label, colour, (x_name, "Estimate"), marker)
    yield level("truth", result.p, "True proportion", color=colours.TRUTH, line_width=2.5)
