"""Gaussian kernel density estimates, as rivals. They see the observations, not only their bins."""

import numpy as np

from propest.checks import Floats
from propest.simulation.pdfs import TrialPdf

# Observations are placed to this fraction of a bin, and out to half the range beyond each end.
FINE = 4


def observations(rows: Floats, pdf: TrialPdf, generator: np.random.Generator) -> Floats:
    """Where the counted observations lie: counts on a finer, wider grid that add up to these rows."""
    bins, beyond = rows.shape[1], FINE * (rows.shape[1] // 2 + 1)
    reach = (pdf.high - pdf.low) * beyond / (FINE * bins)
    edges = np.linspace(pdf.low - reach, pdf.high + reach, FINE * bins + 2 * beyond + 1)
    chances, counts, end = pdf.shares_between(edges) + 1e-300, rows.astype(np.int64), beyond + FINE
    parts = (
        (counts[:, :1], chances[None, :end]),
        (counts[:, 1:-1], chances[end:-end].reshape(-1, FINE)),
        (counts[:, -1:], chances[None, -end:]),
    )
    drawn = [generator.multinomial(n, p / p.sum(axis=1, keepdims=True)).reshape(len(rows), -1) for n, p in parts]
    return np.hstack(drawn).astype(np.float64)


def _scale(fine: Floats, quartile_range: float) -> Floats:
    """The smaller of the standard deviation and the scaled interquartile range, in fine bins."""
    trials, x = fine.sum(axis=1), np.arange(fine.shape[1])
    variance = np.sum(fine * (x - (fine @ x / trials)[:, None]) ** 2, axis=1) / np.maximum(trials - 1, 1)
    below = np.cumsum(fine, axis=1) / trials[:, None]
    between = (np.argmax(below >= 0.75, axis=1) - np.argmax(below > 0.25, axis=1)) / quartile_range
    return np.maximum(np.minimum(np.sqrt(variance), np.where(between > 0, between, np.inf)), 0.5)


def silverman(fine: Floats) -> Floats:
    return 0.9 * _scale(fine, 1.34) * fine.sum(axis=1) ** -0.2


def sheather_jones(fine: Floats) -> Floats:
    """The solve-the-equation bandwidth, with the density's roughness summed in the frequency domain."""
    trials, scale, size = np.maximum(fine.sum(axis=1), 2), _scale(fine, 1.349), fine.shape[1]
    omega = 2 * np.pi * np.fft.rfftfreq(size)
    power = 2 * np.abs(np.fft.rfft(fine)) ** 2 / (size * trials * (trials - 1))[:, None]

    def roughness(order: int, width: Floats) -> Floats:
        return np.sum(power * omega**order * np.exp(-0.5 * (width[:, None] * omega) ** 2), axis=1) + 1e-300

    ratio = roughness(4, 1.24 * scale * trials ** (-1 / 7)) / roughness(6, 1.23 * scale * trials ** (-1 / 9))
    width = scale * trials**-0.2
    for _ in range(12):
        width = (2 * np.sqrt(np.pi) * trials * roughness(4, 1.357 * ratio ** (1 / 7) * width ** (5 / 7))) ** -0.2
        width = np.minimum(width, 1.144 * scale * trials**-0.2 * 2)
    return width


def bin_shares(fine: Floats, widths: Floats, bins: int) -> Floats:
    """The estimate's share in each bin. The end bins hold all that lies beyond them."""
    omega = 2 * np.pi * np.fft.rfftfreq(fine.shape[1])
    density = np.fft.irfft(np.fft.rfft(fine) * np.exp(-0.5 * (widths[:, None] * omega) ** 2), fine.shape[1])
    starts = (fine.shape[1] - FINE * bins) // 2 + FINE * np.arange(1, bins)
    shares = np.maximum(np.add.reduceat(density, np.r_[0, starts], axis=1), 0)
    return shares / shares.sum(axis=1, keepdims=True)
