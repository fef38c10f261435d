"""Shear on the bed under waves and current, and the shear at which loose grains move."""

import numpy as np

from ..base import GRAVITY, Array, ValidRange, Values

KARMAN = 0.4
# The standard deviation of the shear on a grain, over its mean: Gessler, in USBR (1972), Fig. 8.11.
GESSLER_SCATTER = 0.57
COHESIONLESS = ValidRange("grain size in m", 0.074e-3, np.inf, "USBR 1972: finer soil is cohesive")


def critical_shields(grain_size: Values, relative_density: Values, viscosity: Values) -> Array:
    """θ_cr = 0.30/(1 + 1.2 D*) + 0.055 (1 − exp(−0.02 D*)), with D* = d (g (s − 1)/ν²)^⅓.

    Soulsby and Whitehouse's (1997) fit to Shields' curve, second-hand.
    d is in m and ν in m²/s, and s is ρ_s/ρ. For cohesionless grains, above 0.074 mm.

    >>> round(float(critical_shields(0.2e-3, 2.58, 1.36e-6)), 4)
    0.0554
    """
    size = grain_size * np.cbrt(GRAVITY * (relative_density - 1) / (viscosity * viscosity))
    return np.asarray(0.30 / (1 + 1.2 * size) + 0.055 * (1 - np.exp(-0.02 * size)))


def critical_shear(
    shields: Values, grain_size: Values, grain_density: Values, water_density: Values
) -> Values:
    """θ (ρ_s − ρ) g d in Pa, with d in m and the densities in kg/m³: the Shields number's definition."""
    return shields * (grain_density - water_density) * GRAVITY * grain_size


def moving_share(shear: Values, critical: Values) -> Array:
    """Gessler's chance that a grain moves, Φ((1 − τ_c/τ)/0.57): a half at the critical shear.

    Both shears are in Pa. For cohesionless grains; USBR (1972), Fig. 8.11.

    >>> round(float(moving_share(1.0, 1.57)), 4)
    0.1587
    """
    from scipy.special import ndtr

    with np.errstate(divide="ignore"):
        return np.asarray(ndtr((1 - np.divide(critical, shear)) / GESSLER_SCATTER))


def grain_roughness(grain_size: Values) -> Values:
    """z₀ in m of a flat bed of grains d m across: Nikuradse's roughness of 2.5 d, over 30."""
    return grain_size / 12


def shear_from_two_speeds(
    lower_speed: Values, lower_height: Values, upper_speed: Values, upper_height: Values, density: Values
) -> Array:
    """τ in Pa under a logarithmic profile: ρ ((V₂ − V₁)/(5.75 log₁₀(z₂/z₁)))². USBR (1972), eq. 8.7.

    Speeds are in m/s and ρ in kg/m³. Both heights, in m, lie within the logarithmic layer.

    >>> round(float(shear_from_two_speeds(0.4, 0.3, 0.6, 3.0, 1025.0)), 2)
    1.24
    """
    friction_velocity = KARMAN * (upper_speed - lower_speed) / np.log(upper_height / lower_height)
    return np.asarray(density * friction_velocity * friction_velocity)


def current_shear(
    speed: Values, height: Values, roughness: Values, density: Values, viscosity: Values
) -> Array:
    """τ in Pa under a current of `speed` at `height`: the profile that falls to rest at z₀ + ν/9u*.

    The viscous part of that height governs on a smooth bed.
    τ = ρ u*², by `shear_from_two_speeds` and in its units, with z₀ in m and ν in m²/s.

    >>> round(float(current_shear(1.0, 1.0, 1e-3, 1025.0, 1.36e-6)), 2)
    3.44
    """
    shear = np.asarray(density * np.square(speed / 25))
    for _ in range(3):
        # The floor keeps the viscous layer thin in still water.
        rest = roughness + viscosity / (9 * np.sqrt(shear / density + 1e-10))
        shear = shear_from_two_speeds(0.0, rest, speed, height + rest, density)
    return shear


def wave_shear(
    velocity: Values, period: Values, roughness: Values, density: Values, viscosity: Values
) -> Array:
    """The peak τ in Pa under an orbital `velocity` at the bed: ½ ρ f_w U², with A = U T/2π and Re = U A/ν.

    f_w is the largest of the rough 1.39 (A/z₀)^−0.52, the laminar 2 Re^−½ and the smooth 0.0521 Re^−0.187.
    Soulsby (1997), second-hand.
    U is in m/s, T in s, z₀ in m, ρ in kg/m³ and ν in m²/s. For a flat bed.

    >>> round(float(wave_shear(1.0, 10.0, 1e-4, 1025.0, 1.36e-6)), 2)
    4.65
    """
    speed = np.maximum(velocity, 1e-12)
    excursion = speed * period / (2 * np.pi)
    reynolds = speed * excursion / viscosity
    smooth = np.maximum(2 / np.sqrt(reynolds), 0.0521 * reynolds**-0.187)
    factor = np.maximum(1.39 * (roughness / excursion) ** 0.52, smooth)
    return np.asarray(0.5 * density * factor * velocity * velocity)


def combined_shear(current: Values, wave: Values, angle: Values) -> Array:
    """The peak τ in Pa of the two together, `angle` apart. Soulsby (1997), second-hand.

    The waves raise the mean to τ_c (1 + 1.2 (τ_w/(τ_c + τ_w))^3.2), and τ_w adds to it as a vector, in
    whichever half of the cycle runs with the current.
    τ_c and τ_w are in Pa, and the angle in radians.

    >>> round(float(combined_shear(1.0, 1.0, 0.0)), 3)
    2.131
    """
    mean = current * (1 + 1.2 * (wave / np.maximum(current + wave, 1e-300)) ** 3.2)
    return np.asarray(np.sqrt(mean * mean + wave * (wave + 2 * mean * np.abs(np.cos(angle)))))
