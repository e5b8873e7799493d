"""The paper's full calibration."""

from collections.abc import Iterator

import propest as pe
from benchmarks.measuring import Figure, in_fresh_process, in_turn, lowess_each
from benchmarks.smoothing import histograms

CELLS, RUNS = 6 * 16, 10_000


def figures() -> Iterator[Figure]:
    pe.calibrate(20)
    rows, setup = histograms(6), "import propest as pe; pe.calibrate(20, trials=40)"
    (peer,) = in_turn(lambda: lowess_each(rows))
    tenth, tenth_peak = in_fresh_process(setup, f"pe.calibrate({RUNS // 10})")
    seconds, peak = in_fresh_process(setup, f"pe.calibrate({RUNS})")
    yield Figure("A calibration: 6 pdfs × 16 N × 10,000 histograms", seconds, "s", most=90)
    yield Figure("  as fast a histogram as lowess", peer / len(rows) * CELLS * RUNS / seconds, "×", least=7)
    yield Figure("  peak memory", peak, "MB", most=1000)
    yield Figure("  time over that of 1,000 runs", seconds / tenth, "×", most=12)
    yield Figure("  memory over that of 1,000 runs", peak / tenth_peak, "×", most=1.1)
