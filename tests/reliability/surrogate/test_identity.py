"""A cache returns no run of another model, and keeps those of a model that has not changed."""

import importlib
import sys
import threading
import warnings
from functools import partial
from types import ModuleType

import numpy as np
import pytest

from bedfast.reliability import Surrogate
from bedfast.reliability.errors import BedfastWarning
from bedfast.reliability.surrogate import cache

pytestmark = pytest.mark.filterwarnings("error::bedfast.BedfastWarning")
HEADER = """
import functools, math, os, pathlib, types
from dataclasses import dataclass
from functools import partial
import numpy as np
"""


def at_three(model, **options):
    return float(Surrogate.fit(model, {"x": 3}, cache="same", jobs=1, **options)())


def script(source, **names):
    """The globals of a user's script."""
    scope = {"__name__": "__main__", **names}
    exec(HEADER + source, scope)
    return scope


def stored_models(folder):
    return len(list(folder.glob("runs/*")))


@pytest.mark.parametrize(
    "source",
    [
        "model = lambda x: $ * x",
        "c = $\nmodel = lambda x: c * x",
        "c = [$]\nmodel = lambda x: c[0] * x",
        "c = {'a': {'b': [$]}}\nmodel = lambda x: c['a']['b'][0] * x",
        "c = {$: 0, 3 - $: 0}\nmodel = lambda x: next(iter(c)) * x",
        "c = {$}\nmodel = lambda x: sum(x * each for each in c)",
        "c = np.zeros(5000)\nc[2500] = $\nmodel = lambda x: np.sum(c) * x",
        "c = np.array([[$]], object)\nmodel = lambda x: c[0, 0] * x",
        "c = types.SimpleNamespace(a=$)\nmodel = lambda x: c.a * x",
        "c = [None, lambda x: 2 * x][$ - 1]\nmodel = lambda x: c(x) if c else x",
        "f = [min, max][$ - 1]\nmodel = lambda x: f(1, 2) * x",
        "f = [np.floor, np.ceil][$ - 1]\nmodel = lambda x: f(1.5) * x",
        "floor = [math.floor, math.ceil][$ - 1]\nmodel = lambda x: floor(1.5) * x",
        "model = (lambda c: lambda x: c[0] * x)([$])",
        "model = lambda x, c=$: c * x",
        "model = lambda x, *, c=lambda: $: c() * x",
        "model = partial(lambda x, c: c * x, c=np.int64($))",
        "model = partial(lambda f, x: f(x), lambda x: $ * x)",
        "c = [$]\ndef f(n): return f(n - 1) if n else c[0]\nmodel = lambda x: f(2) * x",
        "def load(x): return $ * x\nmodel = lambda x: load(x)",
        "from scipy.special import cbrt\nmodel = lambda x: cbrt($**3) * x",
        "def model(x): return model.c[0] * x\nmodel.c = [$]",
        "f = lambda x: x\nmodel = functools.wraps(f)(lambda x: $ * f(x))",
        "c = $\ndef model(x):\n global c\n c += 0\n return c * x",
        "c = [$]\ndef model(x):\n c.append(0)\n return c[0] * x",
        "c = $\ndef model(x):\n class A: k = c\n return A.k * x",
        "class A:\n def __call__(s, x): return s.c[0] * x\nmodel = A()\nmodel.c = [$]",
        "class A:\n c = $\nclass B(A):\n def run(s, x): return s.c * x\nmodel = B().run",
        "class A:\n c = property(lambda s: $)\n def __call__(s, x): return s.c * x\nmodel = A()",
        "class A:\n f = staticmethod(lambda: $)\nmodel = lambda x: A.f() * x",
        "@dataclass(frozen=True)\nclass A:\n c: float\n def __call__(s, x): return s.c * x\nmodel = A($)",
    ],
)
def test_models_that_differ_share_no_runs_under_one_name(source, folder):
    assert [at_three(script(source.replace("$", c))["model"]) for c in "121"] == [3, 6, 3]
    assert stored_models(folder) == 2


@pytest.mark.parametrize("options", [{}, {"version": 1}])
def test_a_change_in_place_is_seen(options, folder):
    scope = script("c = {'factor': [1]}\nmodel = lambda x: c['factor'][0] * x")
    assert at_three(scope["model"], **options) == 3
    scope["c"]["factor"][0] = 2
    assert at_three(scope["model"], **options) == 6


@pytest.mark.parametrize(
    "source",
    [
        "def model(x):\n with open(file) as opened: return float(opened.read()) * x",
        "model = lambda x: np.loadtxt(file) * x",
        "from numpy import loadtxt as f\nmodel = lambda x: f(file) * x",
        "model = partial(lambda path, x: float(path.read_text()) * x, pathlib.Path(file))",
        "def model(x):\n import pathlib\n return float(pathlib.Path(file).read_text()) * x",
        "from pandas import read_csv\nmodel = lambda x: read_csv(file, header=None).iloc[0, 0] * x",
        "model = lambda x: float(os.environ['FACTOR']) * x",
        "model = lambda x: settings.factor * x",
        "model = lambda x: globals()['settings'].factor * x",
        "class A:\n __slots__ = ('c',)\na = A()\na.c = settings.factor\nmodel = lambda x: a.c * x",
        "from scipy import stats\nc = stats.norm(settings.factor)\nmodel = lambda x: c.mean() * x",
        "c = np.poly1d([settings.factor, 0])\nmodel = lambda x: c(x)",
    ],
)
def test_what_cannot_be_seen_is_solved_again_unless_a_version_vouches(source, folder, monkeypatch):
    def model_with(factor):
        file.write_text(str(factor))
        monkeypatch.setenv("FACTOR", str(factor))
        settings.factor = factor
        return script(source, file=str(file), settings=settings)["model"]

    file, settings = folder / "factor.txt", ModuleType("settings")
    for factor in (1, 2):
        with pytest.warns(BedfastWarning, match='not kept.*version="1"'):
            assert at_three(model_with(factor)) == 3 * factor
    assert stored_models(folder) == 0
    assert [at_three(model_with(factor), version=factor) for factor in (1, 2, 1)] == [3, 6, 3]
    assert stored_models(folder) == 2


def test_a_model_that_counts_its_calls_keeps_its_runs(folder):
    log, count = [], 0

    def model(x):
        nonlocal count
        count += 1
        log.append(x)
        return x

    assert at_three(model) == at_three(model) == 3
    assert (count, log) == (1, [3])


def test_runs_of_another_format_are_not_read(folder, monkeypatch):
    model = partial(np.multiply, 2)
    at_three(lambda x: model(x))
    monkeypatch.setattr(cache, "FORMAT", cache.FORMAT + 1)
    at_three(lambda x: model(x))
    assert stored_models(folder) == 2


@pytest.mark.skipif(sys.version_info[:2] != (3, 11), reason="the keys hold Python 3.11's compiled code")
@pytest.mark.parametrize(
    ("source", "key"),
    [
        (
            "c = 2.0\ndef model(x, n=1): return c * math.sqrt(np.square(x)) ** n",
            "556ffd4eaa36874c8c1b8566d9a21727",
        ),
        (
            "model = partial(lambda x, c: sum(x * k for k in c), c=np.ones(2))",
            "26d457a0a1746157832778177adc0304",
        ),
    ],
)
def test_a_model_of_plain_numbers_has_the_key_that_the_first_release_gave_it(source, key, folder):
    assert at_three(script(source)["model"]) == 6
    assert [path.name for path in folder.glob("runs/*")] == [key]


def test_workers_solve_the_model_as_it_stands_and_not_as_its_file_has_it(folder, monkeypatch):
    (folder / "own_soil.py").write_text("FACTOR = [1]\ndef scaled(x): return FACTOR[0] * x")
    (folder / "own_pipe.py").write_text("from own_soil import scaled\ndef model(x): return scaled(x)")
    monkeypatch.syspath_prepend(folder)
    soil, pipe = map(importlib.import_module, ("own_soil", "own_pipe"))
    for factor in (1, 2):
        soil.FACTOR[0] = factor
        fast = Surrogate.fit(pipe.model, {"x": (1, 4)}, cache="same", jobs=2)
        assert fast(x=3) == pytest.approx(3 * factor)


LOCK = threading.Lock()


def locked(x):
    with LOCK:
        return 2 * x


def test_a_model_that_cannot_travel_whole_is_imported_by_the_workers():
    with warnings.catch_warnings(action="error"):
        assert Surrogate.fit(locked, {"x": (1, 4)}, jobs=2)(x=3) == pytest.approx(6)
