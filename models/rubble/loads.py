"""The pore pressure, the seepage and the forces on the pipe, from a run of the wave tank."""

from dataclasses import dataclass
from itertools import islice
from typing import TypeAlias

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.sparse.linalg import splu
from threadpoolctl import threadpool_limits

from ..base import Array, ModelError
from .mesh import Mesh, Points
from .section import Mound, Rock
from .seepage import Seepage
from .stepping import frames_per_period, march
from .tank import Tank

PHASES = 240
# The change between the last two cycles of force, as a share of the peak, that ends a run or refuses it.
SETTLED, UNSETTLED = 0.005, 0.02
# Frames past the end, so that the derivative in time is as good there as anywhere.
_SPARE = 3

# The time, φ on the mound and ψ in the rubble.
_Frame: TypeAlias = tuple[float, Array, Array]


@dataclass(frozen=True, eq=False)
class Loads:
    """What the wave does to the pipe. A crest reaches the pipe at each whole period.

    `forces` has three rows over `time`, in N/m and without buoyancy: on the pipe in the wave's direction, on
    the pipe upward, and upward on the column of rubble that stands on the pipe. `cycle` holds the same rows
    at even phases of the last period. `pressure` (Pa, less the hydrostatic) and `seepage` (the discharge
    velocity u + iw) are at the nodes of `mesh`, with a row for each frame of the last period.
    """

    time: Array
    forces: Array
    cycle: Array
    mesh: Mesh
    pressure: Array
    seepage: Points

    @property
    def phase_difference(self) -> float:
        """The angle in radians from the peak upward force to the nearer peak of horizontal force."""
        horizontal, vertical = self.cycle[:2]
        peaks = np.array([horizontal.argmax(), horizontal.argmin()]) - vertical.argmax()
        return float(np.abs(np.angle(np.exp(2j * np.pi * peaks / PHASES))).min())


def simulate(
    height: float,
    period: float,
    depth: float,
    mound: Mound,
    rock: Rock,
    *,
    water_density: float = 1025.0,
    periods: int = 4,
    refinement: float = 1.0,
) -> Loads:
    """Run a regular wave (m, s) square on over a mound in a depth (m) of water, for `periods` or more.

    The force is the pressure summed round the pipe, with no drag. The run is lengthened until the force
    repeats. A breaking wave, or a run that is unstable or will not settle, raises ModelError.
    The density is in kg/m³. The model is that of McDougal, Mizutani and Mostafa.

    >>> mound = Mound(diameter=1.0, cover=0.5, crest_width=3.0, bedding=0.25, side_slope=2.0)
    >>> loads = simulate(1.0, 9.0, 8.0, mound, Rock(0.4, 0.25), refinement=0.5)
    >>> float(loads.cycle[0].max().round(-1))
    950.0
    """
    if periods < 3:
        raise ModelError("The wave tank needs at least 3 periods to show that its forces have settled.")
    # The matrices are too small to gain from threads, and one thread gives the same digits everywhere.
    with threadpool_limits(1):
        tank = Tank(height, period, depth, (mound, rock), refinement)
        frames = frames_per_period(tank)
        # The run starts a quarter period before a crest, when the water at the mound is nearly still.
        run = march(tank, tank.undisturbed(-period / 4), -period / 4)
        kept: list[_Frame] = []
        for length in (periods, periods + 4, periods + 12):
            more = islice(run, frames // 4 + frames * length + 1 + _SPARE - len(kept))
            kept += [(time, flow.on_mound.real, flow.rubble_stream) for time, flow in more]
            loads, change = _loads(tank, mound, kept, length, water_density)
            if change <= SETTLED:
                break
    if not change <= UNSETTLED:
        raise ModelError(
            f"The wave tank has not settled after {length} periods: the force still changes by {change:.0%} "
            "from one to the next, so none is given. The wave may be close to breaking over the mound."
        )
    return loads


def _loads(tank: Tank, mound: Mound, kept: list[_Frame], periods: int, density: float) -> tuple[Loads, float]:
    """The loads, and the change between their last two cycles as a share of the peak."""
    assert tank.seepage
    mesh, frames = tank.seepage.mesh, frames_per_period(tank)
    time, potential, stream = (np.array(column) for column in zip(*kept, strict=True))
    pressure, seepage = _fields(tank.seepage, time, potential, stream)
    pressure = density * (pressure + tank.surface.bernoulli)
    forces = _forces(mesh, mound, pressure)

    smooth, phases = make_interp_spline(time, forces, k=5, axis=1), np.arange(PHASES) / PHASES
    before, cycle = (smooth(tank.wave.period * (periods - back + phases)) for back in (2, 1))
    change = np.abs(cycle - before)[:2].max() / np.abs(cycle[:2]).max()
    end = time.size - _SPARE
    shown, last = slice(frames // 4, end), slice(end - 1 - frames, end - 1)
    return Loads(
        time[shown], forces[:, shown], cycle, mesh, pressure[last].copy(), seepage[last].copy()
    ), change


def _fields(seepage: Seepage, time: Array, potential: Array, stream: Array) -> tuple[Array, Points]:
    """p/ρ and the discharge velocity at every node, a row for each frame.

    The head p/ρ + ½|U/n|² is the water's on the outline, and inside has the gradient −A ∂U/∂t − R.
    """
    mesh, rock, elements = seepage.mesh, seepage.rock, seepage.elements
    potential_rate, stream_rate = (make_interp_spline(time, row, k=5)(time, 1) for row in (potential, stream))
    free = np.setdiff1d(np.arange(mesh.inside), mesh.outline)
    tested, laplacian = (elements.gradient.T * elements.weights).tocsr()[free], elements.laplacian[free]
    solver = splu(laplacian[:, free].tocsc())

    pressure = np.zeros((time.size, mesh.nodes.size))
    velocity = np.zeros(pressure.shape, complex)
    for frame, head in enumerate(pressure):
        on_outline, resistance = seepage.forcing(stream[frame], potential[frame])
        head[mesh.outline] = on_outline - potential_rate[frame]
        push = rock.inertia * seepage.velocity(stream_rate[frame]).ravel() + resistance
        head[free] = solver.solve(-(tested @ push) - laplacian @ head)
        head -= (seepage.speed(stream[frame]) / rock.porosity) ** 2 / 2
        u, w = seepage.velocity(stream[frame])
        velocity[frame] = elements.nodal_mean @ (u + 1j * w)
    return pressure, velocity


def _forces(mesh: Mesh, mound: Mound, pressure: Array) -> Array:
    pipe, outline = mesh.nodes[mesh.pipe], mesh.nodes[mesh.outline]
    on_pipe = 1j * np.trapezoid(pressure[:, mesh.pipe], pipe)
    # The column of rubble has the pipe's upper half below it and the outline above.
    upper = mesh.pipe[pipe.imag >= mound.centre.imag][::-1]
    x = mound.radius * np.sin(np.linspace(-np.pi / 2, np.pi / 2, 41))
    lift = [
        np.interp(x, mesh.nodes[upper].real, row[upper]) - np.interp(x, outline.real, row[mesh.outline])
        for row in pressure
    ]
    return np.array([on_pipe.real, on_pipe.imag, np.trapezoid(lift, x)])
