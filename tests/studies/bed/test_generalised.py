"""The generalised method, against its published tables and a plain calculation."""

import csv
import math

import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

import bedfast
from bedfast.models.f109.generalised import design_weights
from tests.studies.bed.studies import gas_line, sheet, worked_case
from tests.support import ROOT

CONCRETE = "pipe.layers.concrete.thickness"


def table(name):
    with (ROOT / f"tests/published/data/f109_sand_{name}.csv").open(encoding="utf-8") as file:
        header, *rows = csv.reader(file)
    cells = np.array(rows, dtype=float)
    return RegularGridInterpolator((cells[:, 0], np.array(header[1:], dtype=float)), cells[:, 1:])


def tabled(m, k, n, diameters, waves=1000.0):
    """L/(2 + M)², for a significant velocity of 1 m/s."""
    period = 1 / (9.80665 * n)
    weights = design_weights(1.0, period, m, period / k, 1025.0, waves, diameters)
    return weights.required / (0.5 * 1025 * period / k * (2 + m) ** 2)


def study(**own):
    return {**worked_case(), "checks": {"generalised": own}}


@pytest.mark.parametrize("name", ["stable", "stable_small_k", "10d"])
def test_every_cell_and_between_them(name):
    cells = table(name)
    rows, columns = (np.union1d(nodes, (nodes[1:] + 2 * nodes[:-1]) / 3) for nodes in cells.grid)
    m, column = np.meshgrid(rows, columns)
    k, n = (4.0, column) if name == "stable_small_k" else (column, 0.01)
    np.testing.assert_allclose(tabled(m, k, n, 10 if name == "10d" else 0.5), cells((m, column)), rtol=1e-9)


def test_the_edges_are_held_and_the_two_stable_tables_are_joined():
    assert tabled(0.0, 500, 0.01, 10) == pytest.approx(0.69)
    assert tabled(0.8, 7.5, 0.006, 0.5) == pytest.approx((3.45 + 3.05) / 2)


def test_a_short_storm_cannot_ask_for_no_weight():
    assert tabled(0.4, 20, 0.01, 10, waves=51) == pytest.approx(tabled(0.4, 20, 0.01, 10, waves=500))


@pytest.mark.parametrize("diameters", [0.5, 3, 10])
def test_the_oil_line_by_hand(diameters):
    velocity, period, current = 0.8884 * math.sqrt(0.9), 12.871, 0.3799
    m, k = current / velocity, velocity * period / 0.55
    stable, ten = (float(table(name)((m, k))) * (2 + m) ** 2 for name in ("stable", "10d"))
    share = math.log(diameters / 0.5) / math.log(0.01 * 10_800 / period / 0.5)
    own = 3053.6 / (0.5 * 1025 * 0.55 * velocity**2)
    result = sheet(study(diameters=diameters))
    assert result.details["weight_parameter"] == pytest.approx(own, rel=0.003)
    assert result.utilisation == pytest.approx(stable * (ten / stable) ** share / own, rel=0.003)


def test_a_slope_across_takes_from_the_weight_whichever_way_it_falls():
    level = sheet(study()).utilisation
    for slope in (5, -5):
        assert sheet(study(), {"site.cross_slope": slope}).utilisation == pytest.approx(level / 0.851, 1e-3)
    assert sheet(study(), {"site.cross_slope": 40}).margin < 0


@pytest.mark.parametrize(
    "changes",
    [
        {"seabed.passive_resistance": "clay"},
        {"seabed.shear_strength": 5000},
        {"checks.generalised.soil": "clay"},
        {"checks.f109": {"safety_class": "low", "soil": "clay"}},
    ],
)
def test_clay_is_refused_with_the_reason(changes):
    with pytest.raises(bedfast.InputError, match="contradicts itself"):
        bedfast.evaluate(study(), overrides=changes)


def test_far_outside_its_range_it_cannot_pass():
    lead = {"pipe.layers.concrete.density": 11_000}
    assert sheet(study(), lead).utilisation > 1
    assert any("does not apply" in text for text in bedfast.evaluate(study(), overrides=lead).warnings)


def test_the_code_check_names_its_sources_and_a_design_just_passes_it():
    line = {**gas_line(), "checks": {"generalised": {}}, "site": {"depth": 45}}
    assert any("10 D rests on one source" in text for text in bedfast.code_check(line).warnings)
    values = []
    for diameters in (0.5, 10):
        line["checks"]["generalised"]["diameters"] = diameters
        values.append(bedfast.design(line, CONCRETE, (0.02, 0.2)).value)
        made = bedfast.code_check(line, overrides={CONCRETE: values[-1]}).to_dict()
        assert made["verdict"] == "meets"
        assert made["utilisation"] == pytest.approx(1, abs=0.002)
    assert values[0] > values[1]
