import threading

import numpy as np
import pytest

from bedfast.reliability.problem import Problem


@pytest.fixture
def evaluations(monkeypatch, threads):
    """The number of samples in each call for margins."""
    counts, margins = [], Problem.margins
    # An earlier test's threads may still be finishing blocks that its run no longer needed.
    stragglers = set(threading.enumerate()) - {threading.current_thread()}

    def counted(problem, u):
        if threading.current_thread() not in stragglers:
            counts.append(u.shape[1])
        return margins(problem, u)

    monkeypatch.setattr(Problem, "margins", counted)
    return counts


@pytest.fixture
def data(tmp_path, monkeypatch):
    """A working directory with a route, annual maxima, a table of cases and a force record."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "route.csv").write_text("kp,depth\n0,30\n1,40\n")
    maxima = np.random.default_rng(1).gumbel(5, 0.5, 40)
    (tmp_path / "maxima.csv").write_text("\n".join(["value", *(f"{value:.3f}" for value in maxima)]))
    (tmp_path / "cases.csv").write_text("site.depth\n30\n40\n")
    time = np.arange(0, 40, 0.05)
    forces = np.c_[time, np.sin(time), 100 * np.sin(time) * abs(np.sin(time)) + 100 * np.cos(time)]
    np.savetxt(tmp_path / "forces.csv", forces, delimiter=",", header="time,velocity,force", comments="")
    return tmp_path
