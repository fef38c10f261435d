"""Margins that are random within a sample, with imperfect guides and answers by quadrature."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from bedfast.reliability.classes import EventClasses
from bedfast.reliability.compound.years import uniforms
from bedfast.reliability.distributions import Normal, Uniform
from bedfast.reliability.inputs import RandomInputs
from bedfast.reliability.problem import Mode, Problem

NODES, WEIGHTS = np.polynomial.hermite_e.hermegauss(151)
WEIGHTS = WEIGHTS / WEIGHTS.sum()


@dataclass(frozen=True)
class Noisy:
    """Fails where `lasting` R + S + `noise` N passes `level`, plus the `steps` of the event's class.

    With `both_ways`, S counts whatever its sign. The guide is `offset` too high, and sees half of R.
    """

    level: float
    lasting: float = 0.5
    noise: float = 0.4
    offset: float = 0.3
    steps: tuple[float, ...] = (0.0,)
    both_ways: bool = False

    def _gap(self, draws, lasting):
        step = np.take(self.steps, draws["class"].astype(int), mode="clip") if len(self.steps) > 1 else 0.0
        return self.level + step - lasting * draws["R"] - (abs(draws["S"]) if self.both_ways else draws["S"])

    def margin(self, draws):
        noise = special.ndtri(uniforms(draws["seed"], range(1), 1)[0])
        # Flat where it is safe, as a pipe that does not move is.
        return np.minimum(self._gap(draws, self.lasting) - self.noise * noise, 0.1)

    def guide(self, draws):
        return 0.25 * self._gap(draws, self.lasting / 2) + self.offset

    @property
    def problem(self):
        marginals, count = dict.fromkeys(("R", "S", "seed"), Normal(0.0, 1.0)), len(self.steps)
        classes = EventClasses("class", count, frozenset({"class", "S", "seed"})) if count > 1 else None
        marginals |= {"class": Uniform(0.0, count)} if classes else {}
        inputs = RandomInputs(marginals, yearly=frozenset(marginals) - {"R"}, classes=classes)
        return Problem(inputs, self.margin, modes=(Mode(self.margin, self.guide),), seeds=frozenset({"seed"}))

    def safe(self, years=1):
        """The chance of surviving, at each of the `NODES` of R."""
        gaps = self.level + np.array(self.steps)[:, None] - self.lasting * NODES
        failing = (1 + self.both_ways) * special.ndtr(-gaps / np.hypot(1, self.noise))
        return np.prod(1 - np.minimum(failing, 1), axis=0) ** years

    def pf(self, years=1):
        return float(WEIGHTS @ (1 - self.safe(years)))

    def counted(self):
        """The same, with nothing to say that it is costly."""
        return replace(self.problem, modes=())
