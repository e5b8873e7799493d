"""Gaussian kernel density estimates, as rivals. They see the observations, not only their bins."""

import numpy as np

from propest._core.checks import Floats, Integers
from propest.simulation.pdfs import TrialPdf

# Observations are placed to this fraction of a bin, and out to half the range beyond each end.
FINE = 4
# Keeps a chance or a roughness of 0 from being divided by.
_TINY = 1e-300
# A normal's interquartile range in standard deviations, rounded as each rule's source rounds it.
_SILVERMAN_IQR, _SHEATHER_JONES_IQR = 1.34, 1.349
_SILVERMAN_FACTOR = 0.9
# The grid resolves no spread under half a fine bin.
_LEAST_SCALE = 0.5
# Sheather and Jones's (1991) constants, as R's bw.SJ has them: the pilot widths for the second and third
# derivatives, the one that links the pilot to the bandwidth, and Terrell's largest sensible bandwidth.
_SECOND_PILOT, _THIRD_PILOT, _LINK, _OVERSMOOTHED = 1.24, 1.23, 1.357, 1.144
_FIXED_POINT_STEPS = 12


def observations(rows: Floats, pdf: TrialPdf, generator: np.random.Generator) -> Floats:
    """Where the counted observations lie: counts on a finer, wider grid that add up to these rows."""
    bins = rows.shape[1]
    beyond = FINE * (bins // 2 + 1)
    reach = (pdf.high - pdf.low) * beyond / (FINE * bins)
    edges = np.linspace(pdf.low - reach, pdf.high + reach, FINE * bins + 2 * beyond + 1)
    chances = pdf.shares_between(edges) + _TINY
    counts = rows.astype(np.int64)

    def spread(in_bins: Integers, within: Floats) -> Integers:
        drawn = generator.multinomial(in_bins, within / within.sum(axis=1, keepdims=True))
        return drawn.reshape(len(rows), -1)

    end = beyond + FINE  # An end bin holds all that lies beyond it.
    first = spread(counts[:, :1], chances[None, :end])
    inner = spread(counts[:, 1:-1], chances[end:-end].reshape(-1, FINE))
    last = spread(counts[:, -1:], chances[None, -end:])
    return np.hstack([first, inner, last]).astype(np.float64)


def _scale(fine: Floats, quartile_range: float) -> Floats:
    """The smaller of the standard deviation and the scaled interquartile range, in fine bins."""
    trials = fine.sum(axis=1)
    x = np.arange(fine.shape[1])
    mean = fine @ x / trials
    variance = np.sum(fine * (x - mean[:, None]) ** 2, axis=1) / np.maximum(trials - 1, 1)

    below = np.cumsum(fine, axis=1) / trials[:, None]
    between = np.argmax(below >= 0.75, axis=1) - np.argmax(below > 0.25, axis=1)
    robust = np.where(between > 0, between / quartile_range, np.inf)
    return np.maximum(np.minimum(np.sqrt(variance), robust), _LEAST_SCALE)


def silverman(fine: Floats) -> Floats:
    return _SILVERMAN_FACTOR * _scale(fine, _SILVERMAN_IQR) * fine.sum(axis=1) ** -0.2


def sheather_jones(fine: Floats) -> Floats:
    """The solve-the-equation bandwidth h = (2√π·N·R(f″))^(−1/5), with each roughness R summed over frequencies."""
    trials = np.maximum(fine.sum(axis=1), 2)
    scale = _scale(fine, _SHEATHER_JONES_IQR)
    size = fine.shape[1]
    omega = 2 * np.pi * np.fft.rfftfreq(size)
    power = 2 * np.abs(np.fft.rfft(fine)) ** 2 / (size * trials * (trials - 1))[:, None]

    def roughness(derivative: int, width: Floats) -> Floats:
        damping = np.exp(-0.5 * (width[:, None] * omega) ** 2)
        return np.sum(power * omega ** (2 * derivative) * damping, axis=1) + _TINY

    second = roughness(2, _SECOND_PILOT * scale * trials ** (-1 / 7))
    third = roughness(3, _THIRD_PILOT * scale * trials ** (-1 / 9))
    width = scale * trials**-0.2
    widest = _OVERSMOOTHED * scale * trials**-0.2 * 2
    for _ in range(_FIXED_POINT_STEPS):
        pilot = _LINK * (second / third) ** (1 / 7) * width ** (5 / 7)
        width = (2 * np.sqrt(np.pi) * trials * roughness(2, pilot)) ** -0.2
        width = np.minimum(width, widest)
    return width


def bin_shares(fine: Floats, widths: Floats, bins: int) -> Floats:
    """The estimate's share in each bin. The end bins hold all that lies beyond them."""
    omega = 2 * np.pi * np.fft.rfftfreq(fine.shape[1])
    density = np.fft.irfft(np.fft.rfft(fine) * np.exp(-0.5 * (widths[:, None] * omega) ** 2), fine.shape[1])
    starts = (fine.shape[1] - FINE * bins) // 2 + FINE * np.arange(1, bins)
    shares = np.maximum(np.add.reduceat(density, np.r_[0, starts], axis=1), 0)
    return shares / shares.sum(axis=1, keepdims=True)
