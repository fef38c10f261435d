"""Presets and calibration, as a user meets them."""

import statistics
import tomllib

import numpy as np
import pytest

import bedfast
from bedfast import InputError
from bedfast.models.coefficients import measurements
from bedfast.models.coefficients.evidence import PRESETS
from bedfast.studies.checks.presets.form import QUANTITY_AT
from tests.models.bed.records import DRAG, INERTIA, LIFT, force_record
from tests.published.shoaling import rows
from tests.support import OIL_LINE, cli, oil_line

PATHS = {quantity: path for path, quantity in QUANTITY_AT.items()}


def test_the_tank_presets_come_from_the_measured_cells_of_the_published_table():
    table = rows("force_ratio_measurements.csv")
    ours = [test[:3] for test in (*measurements.YAMAMOTO, *measurements.WRIGHT)]
    assert ours == [tuple(float(row[name]) for name in ("H_over_D", "d_over_L0", "CM")) for row in table]
    evidence = {
        "drag-bed": [float(row["CD"]) for row in table if row["CD"] not in ("0", "0.446")],
        "inertia-bed": [float(row["CM"]) for row in table if "Wright" in row["experiment"]],
        "inertia-near-bed": [float(row["CM"]) for row in table if "Yamamoto" in row["experiment"]],
    }
    for name, values in evidence.items():
        preset = PRESETS[name]
        expected = (statistics.mean(values), statistics.stdev(values), len(values))
        assert (preset.mean, preset.std, preset.points) == pytest.approx(expected)
        assert not preset.spread_assumed
    assert PRESETS["lift-bed"].spread_assumed


@pytest.mark.parametrize("name", [name for name, preset in PRESETS.items() if preset.family == "lognormal"])
def test_a_preset_is_the_distribution_that_it_states(name):
    preset = PRESETS[name]
    path = PATHS[preset.quantity]
    inputs = bedfast.load(OIL_LINE, {path: {"preset": name}}).random_inputs([path])
    nodes, weights = np.polynomial.hermite_e.hermegauss(20)
    values, weights = inputs.from_normal(nodes[None])[path], weights / weights.sum()
    assert weights @ values == pytest.approx(preset.mean, rel=1e-4)
    assert weights @ (values - preset.mean) ** 2 == pytest.approx(preset.std**2, rel=1e-3)


def test_the_list_gives_the_evidence_and_leaves_out_the_unsafe_values():
    listed = cli("presets", "--json").json["presets"]
    assert all(each["source"] and each["tested_range"] for each in listed.values())
    for pipe in ("steel", "concrete"):
        assert 0.18 < listed[f"friction-{pipe}-clay"]["mean"] < 0.4
        assert all(
            name in listed[f"friction-{pipe}-sand"]["note"] for name in ("Lyons", "Anand", "uses Valent")
        )
        assert listed[f"friction-{pipe}-rock"]["spread_assumed"]
    assert listed["friction-concrete-rock"]["mean"] == 0.30
    assert "our assumption" in cli("presets", "lift-bed").out


def test_brater_and_wallaces_scatter_is_a_random_input():
    study = {**oil_line(), "checks": {"own": {"margin": "1.04 - coefficients.inertia + line"}}}
    fixed = {"waves.period": 12, "coefficients.inertia": {"preset": "inertia-brater-bed"}}
    study["variables"] = {"line": 0}
    line = 1.04 - bedfast.evaluate(study, overrides=fixed).checks["own"].margin
    found = bedfast.run(study, overrides={**fixed, "variables.line": line}, jobs=1).checks["own"]
    assert found.pf == pytest.approx(0.02275, rel=0.17)


@pytest.mark.parametrize(
    ("written", "message"),
    [
        ({"coefficients.drag": {"preset": "drag-bde"}}, "coefficients.drag: .*Did you mean drag-bed?"),
        ({"seabed.friction": {"preset": "concrete-clay"}}, "Did you mean friction-concrete-clay?"),
        ({"coefficients.lift": {"preset": "drag-bed"}}, "for drag, not lift. Did you mean lift-bed?"),
        ({"site.depth": {"preset": "drag-bed"}}, "a pure number"),
        ({"coefficients.drag": {"preset": "drag-bed", "fit": "cm"}}, "fit belongs"),
        ({"coefficients.inertia": {"preset": "inertia-brater-trench", "fit": "cm"}}, "gives only cmm"),
        ({"coefficients.inertia": {"preset": "inertia-brater-midwater"}}, "pipe.gap"),
    ],
)
def test_a_wrong_preset_is_refused_with_the_remedy(written, message):
    with pytest.raises(InputError, match=message):
        bedfast.evaluate(OIL_LINE, overrides=written)


BRATER = {"coefficients.inertia": {"preset": "inertia-brater-bed"}}


@pytest.mark.parametrize(
    ("written", "message"),
    [
        ({"coefficients.drag": {"preset": "drag-midwater"}}, "was not measured there"),
        ({"coefficients.drag": {"preset": "drag-bed"}}, "H/D outside 0.426 to 2.177"),
        ({"coefficients.lift": {"preset": "lift-bed-current"}}, "for steady flow"),
        (BRATER, "counted twice"),
        (BRATER, "D²/(HL) below 0.02"),
        ({**BRATER, "coefficients.drag": 0}, "the current puts no drag"),
        (
            {
                "coefficients.inertia": {"preset": "inertia-brater-half-buried"},
                "seabed.load_reductions": ["penetration"],
                "seabed.penetration": 0.275,
            },
            "credit for it again",
        ),
    ],
)
def test_a_preset_out_of_its_place_is_warned_of(written, message):
    assert message in " ".join(bedfast.evaluate(OIL_LINE, overrides=written).warnings)


def write_record(folder, channels, header="time,velocity,force,lift"):
    np.savetxt(path := folder / "record.csv", np.transpose(channels), "%.6f", ",", header=header, comments="")
    return path


def means(result):
    return [table["mean"] for table in result.to_dict()["coefficients"].values()]


def test_a_noisy_record_gives_its_coefficients_by_every_method_ready_to_paste(tmp_path):
    path = write_record(tmp_path, force_record(cycles=100, noise=0.1))
    found = cli("calibrate", path, "--diameter", "300 mm", "--json", "--out", tmp_path / "out").json
    for fits in found["methods"].values():
        for name, known in (("drag", DRAG), ("inertia", INERTIA), ("lift", LIFT)):
            assert len(fits[name]["values"]) == len(found["cycles"]) >= 98
            assert fits[name]["mean"] == pytest.approx(known, abs=0.005 * known + 0.3 * fits[name]["std"])
    assert (
        len((tmp_path / "out" / "calibrate-cycles.csv").read_text().splitlines()) == len(found["cycles"]) + 1
    )
    printed = cli("calibrate", path, "--diameter", 0.3).out
    pasted = tomllib.loads(printed[printed.index("[coefficients]") :])
    drag = bedfast.load({**oil_line(), **pasted}).inputs["coefficients.drag"]
    assert drag.distribution.median == pytest.approx(DRAG, rel=0.02)
    assert "measured cycles" in drag.source


def test_a_loggers_own_names_units_order_and_lost_samples_change_nothing(tmp_path):
    time, velocity, force, lift = force_record()
    channels = np.array([lift * 2e-3, time * 1e3, velocity / 0.3048, force * 2e-3])
    channels[3, 700] = -9999
    path = write_record(tmp_path, channels[:, ::-1], "Fz (kN),t (ms),ADV (ft/s),Fx (kN)")
    result = bedfast.calibrate(path, diameter=0.3, length="2 m", velocity_column="ADV")
    assert means(result) == pytest.approx([DRAG, INERTIA, LIFT], rel=3e-3)
    assert "missing value" in result.warnings[0]
    with pytest.raises(InputError, match="Give --length"):
        bedfast.calibrate(path, diameter=0.3, velocity_column="ADV")
    with pytest.raises(InputError, match="--velocity-column"):
        bedfast.calibrate(path, diameter=0.3)


def test_an_empty_lift_or_a_reversed_force_gets_no_distribution(tmp_path):
    time, velocity, force, lift = force_record()
    result = bedfast.calibrate(write_record(tmp_path, [time, velocity, force, lift * np.nan]), diameter=0.3)
    assert means(result) == pytest.approx([DRAG, INERTIA], rel=3e-3)
    result = bedfast.calibrate(write_record(tmp_path, [time, velocity, -force, lift]), diameter=0.3)
    assert list(result.to_dict()["coefficients"]) == ["lift"]
    assert "positive the same way" in " ".join(result.warnings)


@pytest.mark.parametrize(
    ("spoil", "options", "message"),
    [
        (lambda record: record[:, :140], {}, "needs at least 3"),
        (lambda record: record * [[1], [1], [0], [1]], {}, "the force never changes"),
        (lambda record: record * [[1], [0], [1], [1]], {}, "does not oscillate"),
        (lambda record: np.hstack([record, record * [[1], [2], [2], [2]]]), {}, "has the same time"),
        (lambda record: np.where(record == record.max(), 1e6, record), {}, "far outside"),
        (lambda record: record, {"diameter": -1}, "diameter: must be above 0"),
        (lambda record: record, {"method": "furier"}, "Did you mean fourier"),
        (lambda record: record, {"force_column": "forse"}, "Did you mean force"),
    ],
)
def test_a_record_that_cannot_be_fitted_is_refused(tmp_path, spoil, options, message):
    path = write_record(tmp_path, spoil(np.array(force_record(cycles=8))))
    with pytest.raises(InputError, match=message):
        bedfast.calibrate(path, **{"diameter": 0.3, **options})


def test_units_at_the_end_of_a_force_records_names_are_honoured(tmp_path):
    time = np.arange(0, 60, 0.1)
    u, a = np.sin(time), np.cos(time)
    force = 1025 * 0.3 * (0.5 * 1.1 * u * abs(u) + 2.6 * np.pi * 0.3 / 4 * a)
    file, header = tmp_path / "tank.csv", "time_s,u_cm_s,force_kN_per_m"
    np.savetxt(file, np.c_[time, 100 * u, force / 1000], delimiter=",", header=header, comments="")
    found = bedfast.calibrate(file, diameter=0.3).to_dict()["coefficients"]
    assert (found["drag"]["mean"], found["inertia"]["mean"]) == pytest.approx((1.1, 2.6), rel=0.01)
