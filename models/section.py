"""A pipe's cross-section: concentric layers round a bore."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from .base import GRAVITY, Values


@dataclass(frozen=True)
class CrossSection:
    """The outer diameter in m, and the mass of pipe and contents in kg/m."""

    diameter: Values
    mass: Values

    @property
    def area(self) -> Values:
        return np.pi / 4 * self.diameter**2

    def coated(self, thickness: Values, density: Values) -> "CrossSection":
        """The section with one more layer outside it, of a thickness in m and a density in kg/m³."""
        ring = np.pi * thickness * (self.diameter + thickness)
        return CrossSection(self.diameter + 2 * thickness, self.mass + density * ring)

    def buoyancy(self, fluid_density: Values) -> Values:
        """The weight of the displaced fluid in N/m: ρ g πD²/4, with ρ in kg/m³."""
        return GRAVITY * fluid_density * self.area

    def specific_gravity(self, fluid_density: Values) -> Values:
        """The mass over that of the displaced fluid, of a density in kg/m³."""
        return self.mass / (fluid_density * self.area)

    def submerged_weight(self, fluid_density: Values) -> Values:
        """m g − ρ g πD²/4 in N/m, with ρ in kg/m³: negative when the pipe floats."""
        return GRAVITY * self.mass - self.buoyancy(fluid_density)


def layered_section(
    inner_diameter: Values, contents_density: Values, layers: Iterable[tuple[Values, Values]]
) -> CrossSection:
    """The section with `layers` of (thickness, density), from the inside out.

    Lengths in m and densities in kg/m³. A layer of thickness t on a diameter D adds ρ π t (D + t).

    >>> pipe = layered_section(0.36, 950, [(0.01, 7850), (0.005, 1300), (0.08, 3040)])
    >>> round(pipe.diameter, 6), round(pipe.submerged_weight(1025), 3)
    (0.55, 3053.611)
    """
    section = CrossSection(inner_diameter, contents_density * np.pi / 4 * inner_diameter**2)
    for thickness, density in layers:
        section = section.coated(thickness, density)
    return section


def cutback_share(cutback: Values, joint_length: Values) -> Values:
    """The share of a layer that infill replaces, where it stops `cutback` short of each end of a joint.

    >>> float(cutback_share(0.305, 12.2))
    0.05
    """
    return np.minimum(2 * cutback / joint_length, 1.0)
