"""Head loss in a bend, and the thrust on it (USBR 1972, section 5)."""

import numpy as np

from ..base import GRAVITY, Array, Values

# The smooth mitres tabulated in section 5, beyond the five that its power law was fitted to.
_FITTED_UP_TO = 30.0
_MITRE_DEGREES = (_FITTED_UP_TO, 45.0, 60.0, 90.0)
_MITRE_LOSSES = (0.002 * _FITTED_UP_TO**1.2, 0.236, 0.471, 1.129)

# The values that the text of section 5 reads from its Figs. 5.1 and 5.2, by radius over diameter.
_CURVE_RADII = (1.0, 7.0, 10.0)
_CURVE_LOSSES = (0.23, 0.088, 0.08)
_NEGLIGIBLE_ABOVE = 20.0


def curve_loss_coefficient(relative_radius: Values) -> Array:
    """C in h = C V²/2g for a smooth bend, beside the friction along it.

    It is 0.23 at R/D = 1, 0.088 at 7, 0.08 from 10 to 20 and nothing above, and is interpolated in
    log(R/D). No credit is taken for a turn of less than 90°.
    These are the values that USBR (1972) reads from its Figs. 5.1 and 5.2.

    >>> float(curve_loss_coefficient(15.0))
    0.08
    """
    loss = np.interp(np.log(np.maximum(relative_radius, 1.0)), np.log(_CURVE_RADII), _CURVE_LOSSES)
    return np.where(relative_radius > _NEGLIGIBLE_ABOVE, 0.0, loss)


def mitre_loss_coefficient(angle: Values) -> Array:
    """C for one smooth mitre of up to 90°: 0.002 α^1.2 with α in degrees (eq. 5.3), tabulated past 30°.

    `angle` is in radians.

    >>> round(float(mitre_loss_coefficient(np.radians(10.0))), 4)
    0.0317
    """
    degrees = np.degrees(angle)
    tabulated = np.interp(degrees, _MITRE_DEGREES, _MITRE_LOSSES)
    return np.where(degrees > _FITTED_UP_TO, tabulated, 0.002 * degrees**1.2)


def mitred_loss_coefficient(angle: Values, segments: int) -> Array:
    """C for a turn made of equal straight segments, with a half mitre at each end. With none it is one mitre.

    C = (n − 1) C₁(Δ/n) + 2 C₁(Δ/2n), with the turn Δ in radians and C₁ from `mitre_loss_coefficient`.

    >>> round(float(mitred_loss_coefficient(np.pi / 2, 9)), 3)
    0.281
    """
    if not segments:
        return mitre_loss_coefficient(angle)
    joint = angle / segments
    return (segments - 1) * mitre_loss_coefficient(joint) + 2 * mitre_loss_coefficient(joint / 2)


def bend_length(angle: Values, radius: Values, segments: int | None = None) -> Values:
    """The centreline's length in m: the arc, or the chords of a mitred turn.

    R Δ, or 2 n R sin(Δ/2n), with R in m and Δ in radians.
    """
    if segments is None:
        return radius * angle
    return np.asarray(2 * segments * radius * np.sin(angle / (2 * segments))) if segments else 0.0


def effective_pressure(
    head: Values, submergence: Values, contents_density: Values, water_density: Values
) -> Values:
    """Inside less outside pressure in Pa, `submergence` m down, under a `head` m above sea level.

    P = g (ρ_c (s + h) − ρ s), with the densities in kg/m³.

    >>> round(effective_pressure(10.0, 40.0, 1000.0, 1025.0))
    88260
    """
    return GRAVITY * (contents_density * (submergence + head) - water_density * submergence)


def thrust(
    angle: Values,
    diameter: Values,
    pressure: Values,
    velocity: Values,
    density: Values,
    loss: Values = 0.0,
    axial_force: Values = 0.0,
) -> Array:
    """The force in N on a level bend of one bore, from the momentum balance (eqs. 5.4 to 5.6 and 5.10).

    `pressure` is the effective one at the inlet, and falls by ρ g `loss` to the outlet. That fall is the
    wall's friction, so friction is not added again. `axial_force` acts along the inlet, with the flow.
    With neither, the force is 2 (P + ρV²) A sin(Δ/2).
    The turn Δ is in radians, the bore and `loss` in m, P in Pa, V in m/s, ρ in kg/m³ and `axial_force` in N.
    The flow is steady.

    >>> round(float(thrust(np.pi, 1.0, 1e5, 0.0, 1000.0)))
    157080
    """
    area = np.pi / 4 * diameter * diameter
    inlet = (pressure + density * velocity * velocity) * area
    outlet = inlet - density * GRAVITY * loss * area
    return np.asarray(np.hypot(inlet + axial_force - outlet * np.cos(angle), outlet * np.sin(angle)))
