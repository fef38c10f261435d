"""`run --save-samples`."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import bedfast
from tests.studies.basis.basis import write

STUDY = {
    "variables": {
        "R": {"distribution": "normal", "mean": "10 m", "std": "100 cm"},
        "weight": {"distribution": "normal", "mean": 3, "std": 1},
        "twice": {"expression": "2 * weight"},
    },
    "checks": {"one": {"margin": "R - weight"}, "two": {"margin": "14 - twice"}},
}


def saved(tmp_path, study=STUDY, **options):
    result = bedfast.run(study, save_samples=tmp_path / "samples.csv", jobs=1, **options)
    return result, pd.read_csv(tmp_path / "samples.csv")


def test_the_weights_give_each_checks_rare_pf_and_the_inputs_own_means(tmp_path):
    _, rows = saved(tmp_path)
    assert list(rows) == ["R", "variables.weight", "twice", "one.margin", "two.margin", "weight"]
    assert rows["one.margin"].to_numpy() == pytest.approx(rows["R"] - rows["variables.weight"])
    for terms, expected in (
        (rows["one.margin"] < 0, stats.norm.sf(7 / np.sqrt(2))),
        (rows["two.margin"] < 0, stats.norm.sf(4)),
        (rows["R"], 10),
    ):
        weighted = terms * rows["weight"]
        error = weighted.std() * np.sqrt(len(rows))
        assert error < 0.06 * expected
        assert weighted.sum() == pytest.approx(expected, abs=4 * error)


def test_a_fixed_number_of_samples_are_crude_ones(tmp_path):
    study = {**STUDY, "checks": {"one": {"margin": "R - weight - 5"}}}
    _, rows = saved(tmp_path, study, method="mc", samples=10_000)
    assert len(rows) == 10_000
    assert (rows["weight"] == 1e-4).all()
    assert (rows["one.margin"] < 0).mean() == pytest.approx(stats.norm.sf(np.sqrt(2)), abs=4 * 0.0027)


def test_each_condition_gives_its_worst_section(tmp_path):
    route = {"file": write(tmp_path / "route.csv", "kp,depth,R.mean", [(0, 30, 9), (1, 30, 6), (2, 30, 8)])}
    conditions = {"=new": {}, "worn": {"set": {"weight.mean": 4}}}
    result, rows = saved(tmp_path, {**STUDY, "route": route, "conditions": conditions}, samples=2000)
    assert rows.groupby(["condition", "kp"]).size().to_dict() == {("'=new", 1): 2000, ("worn", 1): 2000}
    assert any("the section with the highest pf" in text for text in result.warnings)


def test_an_input_is_never_overwritten(tmp_path):
    route = write(tmp_path / "route.csv", "kp,depth", [(0, 30)])
    with pytest.raises(bedfast.InputError, match="would overwrite this input"):
        bedfast.run({**STUDY, "route": {"file": route}}, save_samples=route)
