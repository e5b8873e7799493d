"""The latest samples' intervals, and the running hit rate."""

from functools import partial

from dashboards.coverage.outcomes import hits_and_misses
from dashboards.parts.chart import Chart
from dashboards.parts.controls import button
from dashboards.parts.later import Later
from dashboards.parts.player import Player
from dashboards.parts.section import Section
from propest.models.coverage.outcomes import Intervals
from propest.models.coverage.sampling import SamplingView
from propest.plots import colours
from propest.plots.layers import frame, level, line

_MILLISECONDS_PER_DRAW = 150
_ROOM_BELOW_RATE = 0.02


class SamplingSection(Section[Intervals]):
    def __init__(self, view: SamplingView) -> None:
        self._stack = Chart("Sample", "Interval for the proportion", 280)
        self._rate = Chart("Samples drawn", "Hit rate", 210)
        draws = [button(f"Draw {samples}", partial(view.draw, samples)) for samples in (1, 10, 100)]
        actions = (
            Player(view.model, view.output, partial(view.draw, 1), _MILLISECONDS_PER_DRAW),
            *draws,
            button("Start afresh", view.start_afresh),
        )
        super().__init__(view.output, self._stack, Later(self._rate), actions=actions)

    def draw(self, result: Intervals) -> None:
        self._stack.draw(hits_and_misses(result, "Sample"))
        rate = line(
            "rate", *result.below, "Share that held the truth so far", ("Samples", "Hit rate"), color=colours.HIT
        )
        _, hit_rates = result.below
        lowest = min(result.exact, hit_rates.min(initial=1))
        extent = frame((0, result.x.max(initial=10)), (lowest - _ROOM_BELOW_RATE, 1))
        self._rate.draw([rate, level("exact", result.exact, "Exact coverage", color=colours.GREY), extent])
