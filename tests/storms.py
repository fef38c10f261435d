"""Simulated linear storms: the oracle for the single wave that stands for a sea state.

It shares no code with bedfast. Every component has a Gaussian amplitude, so each storm is a true sample of
the sea state, and the load is followed through the whole of it.
"""

import numpy as np
from scipy import fft
from scipy.optimize import newton

G, DENSITY = 9.80665, 1025.0
STEPS_IN_PEAK_PERIOD = 48


def wave_number(omega, depth):
    deep = omega**2 * depth / G
    return newton(lambda kd: kd * np.tanh(kd) - deep, deep / np.sqrt(np.tanh(deep)), tol=1e-11) / depth


def velocity_spectrum(omega, height, period, depth, elevation, *, shoaled=False):
    """Of the horizontal velocity in a JONSWAP sea. A `shoaled` one was given in deep water."""
    peak, steepness = 2 * np.pi / period, period / np.sqrt(height)
    gamma = np.clip(np.exp(5.75 - 1.15 * steepness), 1, 5)
    near = np.exp(-0.5 * ((omega - peak) / (np.where(omega <= peak, 0.07, 0.09) * peak)) ** 2)
    surface = 5 / 16 * height**2 * peak**4 / omega**5 * np.exp(-1.25 * (peak / omega) ** 4)
    surface *= (1 - 0.287 * np.log(gamma)) * gamma**near
    k = wave_number(omega, depth)
    if shoaled:
        kd = np.minimum(k * depth, 50)
        surface *= (G / (2 * omega)) / (omega / (2 * k) * (1 + 2 * kd / np.sinh(2 * kd)))
    shape = (np.exp(k * (elevation - depth)) + np.exp(-k * (elevation + depth))) / -np.expm1(-2 * k * depth)
    return (omega * shape) ** 2 * surface


def storms(count, height, period, depth, elevation, *, duration=10_800, angle=90, spreading=None, **sea):
    """The velocity and acceleration across the pipe, storm after storm."""
    rng = np.random.default_rng(0)
    steps = fft.next_fast_len(round(duration / period * STEPS_IN_PEAK_PERIOD), real=True)
    gap = 2 * np.pi / duration
    first, last = (round(ratio * duration / period) for ratio in (0.3, 8))
    omega = gap * np.arange(first, last)
    size = np.sqrt(gap * velocity_spectrum(omega, height, period, depth, elevation, **sea)) * steps / 2
    for _ in range(count):
        direction = np.radians(angle)
        if spreading is not None:
            # With a density of cosˢ θ, (1 + sin θ)/2 has a beta distribution.
            shape = (spreading + 1) / 2
            direction = direction + np.arcsin(2 * rng.beta(shape, shape, omega.size) - 1)
        terms = np.zeros((2, last), np.complex64)
        terms[0, first:] = size * np.sin(direction) * rng.standard_normal(2 * omega.size).view(complex)
        terms[1, first:] = 1j * omega * terms[0, first:]
        yield fft.irfft(terms, steps)


def weights_needed(flows, pipes, *, friction_cov=0.15):
    """The submerged weight in N/m that just holds each pipe in each storm, with a friction of its own.

    A pipe is its diameter, C_D, C_M, C_L and the current across it. The friction has a mean of 0.55.
    """
    rng, sigma, needed = np.random.default_rng(1), np.sqrt(np.log1p(friction_cov**2)), []
    for velocity, acceleration in flows:
        friction, row = float(rng.lognormal(np.log(0.55) - sigma**2 / 2, sigma)), []
        for diameter, drag, inertia, lift, current in pipes:
            flow = velocity + current
            pressure = DENSITY * diameter / 2 * flow * np.abs(flow)
            force = drag * pressure + DENSITY * inertia * np.pi * diameter**2 / 4 * acceleration
            row.append((np.abs(force) / friction + lift * np.abs(pressure)).max())
        needed.append(row)
    return np.transpose(needed)
