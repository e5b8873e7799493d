"""Thirty visitors on one server, as real websocket clients on loopback."""

import asyncio
import itertools
import random
import tempfile
import time
from collections.abc import Iterator

import numpy as np
import psutil

from benchmarks.measuring import Figure
from dashboards.pages import PAGES
from tests.browser.classroom import Pupil
from tests.browser.serving import Server, dashboard

PUPILS, VISITS = 29, 100
# Each pupil moves a slider about every other second.
PAUSE_SECONDS, SPELL_SECONDS = (1, 3), 30
STUDY = "page=compare&methods=goofy~auto&runs=10000"
DISCARD_SECONDS = 10


async def _latencies(pupils: list[Pupil], shortest: int) -> np.ndarray:
    deadline, rng = time.monotonic() + SPELL_SECONDS, random.Random(0)

    async def play(pupil: Pupil) -> list[float]:
        slider, lengths, laps = pupil.slider("L_max"), itertools.cycle(range(shortest, 50, 2)), []
        while time.monotonic() < deadline:
            await asyncio.sleep(rng.uniform(*PAUSE_SECONDS))
            laps.append(await pupil.move(slider, next(lengths)))
        return laps

    return 1000 * np.quantile(np.concatenate(await asyncio.gather(*map(play, pupils))), [0.5, 0.95])


async def _lesson(server: Server) -> list[Figure]:
    pupils = [await Pupil().open(server.url) for _ in range(PUPILS)]
    await asyncio.sleep(3)
    # Even lengths, then odd ones: a slider that is set to where it stands gets no answer.
    idle = await _latencies(pupils, 40)
    eager = await Pupil().open(server.url, STUDY)
    await eager.wait_for("s left")
    busy = await _latencies(pupils, 41)
    for pupil in (*pupils, eager):
        pupil.close()
    return [
        Figure(f"Slider to new curve with {PUPILS} pupils, median", idle[0], "ms"),
        Figure("  while one more runs a large study", busy[0] / idle[0], "×", most=3),
        Figure("The same, 95th percentile", idle[1], "ms"),
        Figure("  while one more runs a large study", busy[1] / idle[1], "×", most=3),
    ]


async def _megabytes_after(server: Server, visits: int) -> float:
    for visit in range(visits):
        pupil = await Pupil().open(server.url, f"page={list(PAGES)[visit % len(PAGES)]}")
        await asyncio.sleep(0.5)
        pupil.close()
    await asyncio.sleep(DISCARD_SECONDS)
    return psutil.Process(server.process.pid).memory_info().rss / 1e6


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        with dashboard(folder) as server:
            yield from asyncio.run(_lesson(server))
        with dashboard(folder) as server:
            before = asyncio.run(_megabytes_after(server, len(PAGES)))
            yield Figure("Memory once every page has been opened", before, "MB")
            yield Figure(
                f"  after {VISITS} more visits", asyncio.run(_megabytes_after(server, VISITS)) / before, "×", most=1.25
            )
