"""Statics of a pipe that rock bags, mattresses or collars hold, taken as rigid between them.

The bed carries the pipe's own weight, with the friction μ. The units carry their own, less any lift or
buoyancy that the pipe's weight does not cancel, with the friction μ_b.
"""

from typing import NamedTuple

import numpy as np

from ..base import GRAVITY, Array, Values
from .axial import worst_over_phase, worst_whole_vector_load
from .flow import Flow
from .morison import ForceFactors


def unit_weight(mass: Values, density: Values, water_density: Values) -> Values:
    """W = m g (1 − ρ/ρ_b) in N, for a mass in air in kg and densities in kg/m³.

    >>> round(unit_weight(4000.0, 2050.0, 1025.0), 1)
    19613.3
    """
    return GRAVITY * mass * (1 - water_density / density)


class Contact(NamedTuple):
    """How the load is shared: the pipe's `weight` in N/m normal to the bed, and the two frictions."""

    weight: Values
    friction: Values
    unit_friction: Values

    def resistance(self, units_weight: Values) -> Values:
        """μ w⁺ + μ_b (W/s + min(w, 0)) in N/m, where the units weigh W/s normal to the bed.

        >>> float(Contact(-100.0, 0.6, 0.5).resistance(500.0))
        200.0
        """
        own = self.friction * np.maximum(self.weight, 0.0)
        return own + self.unit_friction * (units_weight + np.minimum(self.weight, 0.0))

    def friction_lost(self, lift: Values) -> Values:
        """μ min(F_Z, w⁺) + μ_b max(F_Z − w⁺, 0) in N/m, for the lift F_Z on the pipe.

        >>> float(Contact(100.0, 0.6, 0.5).friction_lost(300.0))
        160.0
        """
        own = np.minimum(lift, np.maximum(self.weight, 0.0))
        return self.friction * own + self.unit_friction * (lift - own)


def worst_restrained_load(
    flow: Flow, pipe: ForceFactors, units: ForceFactors, contact: Contact, *, axial: bool
) -> Array:
    """The largest, over phase, of F_Y + H/s + μ_b P/s and the friction that the pipe's lift takes, in N/m.

    The `units`' factors are for a metre of pipe. With `axial`, drag and lift are from the whole velocity.
    """
    joint = ForceFactors(
        pipe.drag + units.drag, pipe.inertia + units.inertia, contact.unit_friction * units.lift
    )

    def worst(drag: Values, inertia: Values, lift: Values) -> Values:
        if axial:
            return worst_whole_vector_load(flow, drag, inertia, lift)
        return flow.worst_load(drag, inertia, lift)

    # The friction lost follows one straight line while the pipe rests on the bed, and another once lifted.
    gain, weight = contact.unit_friction - contact.friction, np.maximum(contact.weight, 0.0)
    resting = worst(joint.drag, joint.inertia, joint.lift + contact.friction * pipe.lift)
    lifted = worst(joint.drag, joint.inertia, joint.lift + contact.unit_friction * pipe.lift) - gain * weight
    load = np.where(gain >= 0, np.maximum(resting, lifted), np.minimum(resting, lifted))
    # Where it is the lower of the two, the worst phase may be the very one at which the pipe lifts.
    cornered = (gain < 0) & (weight > 0)
    if np.any(cornered):
        peak = worst(0.0, 0.0, 1.0) if axial else np.square(flow.peak_speed)
        cornered = np.broadcast_to(cornered & (pipe.lift * peak > weight), load.shape)
    if np.any(cornered):
        inputs = flow, joint, pipe.lift, contact, float(axial)
        load[cornered] = worst_over_phase(_load, inputs, where=cornered)
    return load


def _load(
    phase: Values, flow: Flow, joint: ForceFactors, lift: Values, contact: Contact, axial: float
) -> Array:
    across, along, acceleration = flow.at(phase)
    squared = across * across + axial * along * along
    horizontal = joint.drag * np.sqrt(squared) * np.abs(across) + joint.inertia * np.abs(acceleration)
    return np.asarray(horizontal + joint.lift * squared + contact.friction_lost(lift * squared))
