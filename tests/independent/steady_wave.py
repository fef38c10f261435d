"""The steady wave by conformal mapping: Babenko's equation, solved by Petviashvili's iteration.

bedfast collocates a stream function in the physical plane, so the two share not even their method.

The water is mapped onto a strip of depth h, along which α runs. With Y(α) the surface's height above the
trough and K the operator k coth kh, the equation is λ K Y − Y − Y K Y − K Y²/2 = constant.
"""

import numpy as np

G = 9.80665
POINTS = 2048
TROUGH = POINTS // 2


def _filtered(factors, values):
    return np.fft.irfft(factors * np.fft.rfft(values))


def steady_wave(height, period, depth):
    """The length, the crest's height, and the largest bed velocity, total and local acceleration.

    There is no mean Eulerian current.
    """
    length, strip = period * min(np.sqrt(G * depth), G * period / (2 * np.pi)), depth
    surface = height * (1 + np.cos(2 * np.pi * np.arange(POINTS) / POINTS)) / 2
    for _ in range(5000):
        k = 2 * np.pi / length * np.arange(TROUGH + 1)
        operator = np.r_[0, k[1:] / np.tanh(k[1:] * strip)]
        stretch = _filtered(operator, surface)
        nonlinear = surface * stretch + _filtered(operator, surface**2) / 2
        # The equation holds at both the crest and the trough, which gives λ.
        head = (height + nonlinear[0] - nonlinear[TROUGH]) / (stretch[0] - stretch[TROUGH])
        celerity = np.sqrt(G * head) * (1 + stretch[TROUGH])
        better = _filtered(1 / (head * operator - 1), nonlinear)
        better = height * (better - better[TROUGH]) / (better[0] - better[TROUGH])
        change = max(np.abs(better - surface).max() / height, abs(celerity * period / length - 1))
        surface, length, strip = better, celerity * period, depth - np.mean(surface * stretch)
        if change < 1e-10:
            break
    else:
        raise AssertionError("the iteration did not converge")
    to_bed = np.r_[0, 2 * k[1:] * np.exp(-k[1:] * strip) / -np.expm1(-2 * k[1:] * strip)]
    dx_dalpha = 1 + _filtered(to_bed, surface)
    velocity = celerity * (1 - 1 / dx_dalpha)
    du_dx = celerity * _filtered(1j * k * to_bed, surface) / dx_dalpha**3
    crest = height - np.mean(surface * (1 + stretch))
    return length, crest, velocity[0], ((velocity - celerity) * du_dx).max(), (-celerity * du_dx).max()
