"""Friction of flow along a pipe, inside and out (USBR 1972, section 4)."""

import numpy as np

from ..base import GRAVITY, Array, Values

LAMINAR_REYNOLDS = 2300.0
# A cobbled channel, which USBR (1972) takes for a pipe with six inches of growth.
FOULED_MANNING = 0.030


def friction_factor(reynolds: Values, relative_roughness: Values = 0.0) -> Array:
    """Darcy's f, by Colebrook: 1/√f = −2 log₁₀(ε/3.7D + 2.51/(Re √f)). Below Re = 2300 it is 64/Re.

    With no roughness this is the smooth-pipe law of USBR (1972), eq. 4.2.
    `relative_roughness` is ε/D. The flow is steady and fills the pipe.

    >>> round(float(friction_factor(1e5, 1e-4)), 5)
    0.01851
    """
    rough = relative_roughness / 3.7
    viscous = 2.51 / np.maximum(reynolds, LAMINAR_REYNOLDS)
    scale = 2 / np.log(10)
    inverse_root = -scale * np.log(rough + 8 * viscous)
    for _ in range(3):  # Newton's method
        argument = rough + viscous * inverse_root
        inverse_root = inverse_root - (inverse_root + scale * np.log(argument)) / (
            1 + scale * viscous / argument
        )
    # Still water has no loss whatever f is; the floor keeps 0 × ∞ out of it.
    laminar = 64 / np.maximum(reynolds, 1e-6)
    return np.where(reynolds < LAMINAR_REYNOLDS, laminar, 1 / np.square(inverse_root))


def velocity_head(velocity: Values) -> Values:
    """V²/2g in m, for V in m/s."""
    return velocity * velocity / (2 * GRAVITY)


def head_loss(factor: Values, length: Values, diameter: Values, velocity: Values) -> Values:
    """Darcy and Weisbach's loss in m along a straight pipe: f (L/D) V²/2g. USBR (1972), eq. 4.1.

    L and D are in m, and V in m/s.

    >>> round(head_loss(0.02, 100.0, 0.5, 2.0), 3)
    0.816
    """
    return factor * length / diameter * velocity_head(velocity)


def pumping_power(density: Values, discharge: Values, loss: Values) -> Values:
    """The power in W that a loss of head takes from the flow: ρ g Q h. USBR (1972), eq. 4.3.

    ρ is in kg/m³, Q in m³/s and h in m.

    >>> round(pumping_power(1000.0, 2.0, 1.0))
    19613
    """
    return density * GRAVITY * discharge * loss


def skin_friction(
    factor: Values, length: Values, diameter: Values, velocity: Values, density: Values
) -> Values:
    """The drag in N of flow along a pipe's wall, inside or out: π ρ f L D V²/8. USBR (1972), eq. 4.4a.

    L and D are in m, V in m/s and ρ in kg/m³.

    >>> round(skin_friction(0.02, 100.0, 0.5, 2.0, 1000.0))
    1571
    """
    return np.pi / 8 * density * factor * length * diameter * velocity * velocity


def outside_friction_factor(diameter: Values, manning: Values = FOULED_MANNING) -> Array:
    """f on the outside of a pipe: 8 g n²/R^⅓, with R = D/4 in m. USBR (1972), eq. 4.6.

    The source calls its choice of R questionable, and the result only a measure of the force.
    Manning's n is in s/m^⅓.

    >>> round(float(outside_friction_factor(4.0)), 4)
    0.0706
    """
    return np.asarray(8 * GRAVITY * manning * manning / np.cbrt(diameter / 4))
