"""Events, the fit's uncertainty and every kind of column, on a route."""

import builtins
import io
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import bedfast
from bedfast.studies.loading import load
from tests.support import cli, oil_line

NORMAL = {"distribution": "normal", "mean": 0, "std": 1}


@pytest.mark.parametrize("lengths", [{}, {"soil": "1 mm"}], ids=["shared", "independent"])
def test_a_storm_fails_a_route_as_often_as_counting_says(routed, lengths):
    study = {
        "variables": {"soil": NORMAL, "load": 0},
        "checks": {"own": {"margin": "site.depth - load - soil"}},
        "confluence": {
            "horizon": "1 year",
            "events": {"storm": {"duration": "1 day", "set": {"load": {**NORMAL, "mean": 1}}}},
        },
    }
    depths, rng = np.array([4.6, 4.5, 4.7]), np.random.default_rng(0)
    rows = "kp,depth\n" + "".join(f"{kp},{depth}\n" for kp, depth in enumerate(depths))
    result = bedfast.confluence(routed(rows, study, correlation_lengths=lengths), jobs=1).to_dict()
    soil, storm = rng.standard_normal((3 if lengths else 1, 10**6)), rng.normal(1, 1, 10**6)
    counted = (soil + np.maximum(storm, 0) > depths[:, None]).any(axis=0).mean()
    error = np.hypot(np.ptp(result["interval"]) / 3.92, np.sqrt(counted / 1e6))
    assert result["horizon_pf"] == pytest.approx(counted, abs=4 * error)


def test_an_event_s_value_varies_along_the_route_as_its_input_does(routed):
    storm = {"duration": "1 day", "set": {"strength": {**NORMAL, "mean": 2}}}
    study = {
        "variables": {"strength": 5},
        "checks": {"own": {"margin": "strength + 0 * site.depth"}},
        "confluence": {"horizon": "1 year", "events": {"storm": storm}},
    }
    study = routed("kp,depth\n0,1\n1,2\n2,3\n", study, correlation_lengths={"strength": 1})
    result = bedfast.confluence(study, jobs=1).to_dict()
    assert result["horizon_pf"] == pytest.approx(1 - stats.norm.cdf(2) ** 3, abs=np.ptp(result["interval"]))


def test_a_cell_that_takes_a_formula_out_of_its_range_is_refused(routed):
    study = oil_line() | {"variables": {"mu": 0.5}, "seabed": {"friction": {"expression": "mu"}}}
    with pytest.raises(bedfast.InputError, match=r"line 3.*seabed\.friction"):
        bedfast.evaluate(routed("kp,depth,mu\n0,40,0.5\n1,40,-0.5\n", study))


def test_a_route_gives_its_pf_without_the_fit_s_uncertainty(routed):
    table = {years: stats.gumbel_r(5.5, 0.6).isf(1 / years) for years in (10, 50, 100)}
    study = {
        "variables": {"H": {"return_values": [*map(list, table.items())], "record_years": 15}},
        "checks": {"own": {"margin": "site.depth - H"}},
    }
    result = bedfast.run(routed("kp,depth\n0,10\n1,9.5\n", study), jobs=1).to_dict()
    for own, depth in zip((*result["sections"], result), (10, 9.5, 9.5), strict=True):
        check = own["checks"]["own"]
        plain = check["without_fit_uncertainty"]
        assert plain["pf"] == pytest.approx(stats.gumbel_r.sf(depth, 5.5, 0.6), abs=np.ptp(plain["interval"]))
        assert check["pf"] > 1.5 * plain["pf"]


@pytest.mark.parametrize(
    ("path", "cells"),
    [
        ("waves.height.return_values.100", (8.0, 9.0)),
        ("waves.height.distribution", ("gumbel", "weibull")),
        ("waves.theory", ("airy", "stream")),
        ("seabed.friction.cov", (0.1, 0.3)),
        ("pipe.layers.concrete.thickness", (0.05, 0.09)),
        ("site.slope", (0, 5)),
    ],
)
def test_a_column_does_what_set_does(routed, path, cells):
    def study():
        tables = oil_line()
        tables["waves"]["height"] = {"return_values": {"1": 5.4, "10": 6.8, "100": 8.3}}
        return tables

    rows = f"kp,depth,{path}\n0,40,{cells[0]}\n1,41,\n2,42,{cells[1]}\n"
    sections = bedfast.evaluate(routed(rows, study())).to_dict()["sections"]
    for section, cell in zip(sections, (cells[0], None, cells[1]), strict=True):
        overrides = {"site.depth": section["depth"]} | ({} if cell is None else {path: cell})
        alone = bedfast.evaluate(study(), overrides=overrides).checks["sliding"]
        assert section["checks"]["sliding"]["margin"] == alone.margin


def test_a_section_may_have_a_target_of_its_own(routed):
    study = {
        "variables": {"x": NORMAL, "extra": 0},
        "checks": {"own": {"margin": "site.depth + extra - x", "target": 1e-2}},
    }
    study = routed("kp,depth,checks.own.target\n0,3,\n1,3.2,1e-5\n", study)
    result = bedfast.run(study, jobs=1)
    assert result.checks["own"].verdict == "meets" and "fails" in result.verdicts()
    assert "own targets" in " ".join(bedfast.sweep(study, "extra", (0, 1), points=2, jobs=1).warnings)
    sections = bedfast.design(study, "extra", (-2, 3), cov=0.1, jobs=1).to_dict()["sections"]
    exact = stats.norm.isf([1e-2, 1e-5]) - [3, 3.2]
    assert [each["required"] for each in sections] == pytest.approx(exact, abs=0.04)


@pytest.mark.parametrize("command", ["evaluate", "run", "sensitivity", "sweep", "review"])
def test_a_command_reads_each_file_once(command, tmp_path, monkeypatch):
    text = bedfast.example("oil-line").path.read_text(encoding="utf-8").replace('depth = "40 m"', "")
    text += '[route]\nfile = "route.csv"\n[sweep]\nvary = "current.angle"\nbetween = [0, 90]\npoints = 2\n'
    (tmp_path / "study.toml").write_text(text.replace("seed = 1", "cov = 0.3"), encoding="utf-8")
    (tmp_path / "route.csv").write_text("kp,depth\n0,55\n1,60\n", encoding="utf-8")
    opened, real = Counter(), io.open

    def counting(file, *arguments, **options):
        opened[Path(str(file)).name] += 1
        return real(file, *arguments, **options)

    for module in (io, builtins):
        monkeypatch.setattr(module, "open", counting)
    finished = cli(command, tmp_path / "study.toml", "--jobs", 1, "--out", tmp_path / "out")
    assert finished.status == 0, finished.err
    assert (opened["study.toml"], opened["route.csv"]) == (1, 1)


def test_a_review_of_the_oil_line_builds_its_study_once(monkeypatch):
    builds, build = [], load._build
    monkeypatch.setattr(load, "_build", lambda *arguments: builds.append(1) or build(*arguments))
    bedfast.review(bedfast.example("oil-line"), cov=0.3, jobs=1)
    assert len(builds) == 1
