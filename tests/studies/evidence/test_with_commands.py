"""Evidence and options in `compare`, `diff` and saved samples."""

import re

import numpy as np
import pandas as pd
import pytest
import tomli_w
from scipy import stats

import bedfast
from tests.studies.basis.basis import write

from .cases import MEASURED, STORMS, STRENGTHS, exact_pf, normal, quietly, run, study

SURVIVED = {"survived": {"S": 9}}


def curved():
    return study({"survived": {"S": 10}}, margin="R - 0.5 * Q**2 - S", Q=normal(0.5, 1))


def with_options(*evidence, cost=0, failure=1e7, **settings):
    options = {"as_laid": {"cost": 0}, "other": {"set": settings, "cost": cost}}
    tables = {"options": options, "costs": {"failure": failure}, "analysis": {"design_life": 25}}
    return study(*evidence, tables=tables)


def test_each_step_of_a_diff_has_its_own_evidence_and_its_own_pipe():
    def pf(extra, survived):
        return exact_pf(lambda r: (r + extra > 9) | (not survived), extra=extra)

    result = quietly(bedfast.diff, study(), study(SURVIVED, extra=0.5))
    ratios = {each["path"]: each["pf_ratio"] for each in result["changes"]}
    expected = np.sqrt(pf(0, True) / pf(0, False) * pf(0.5, True) / pf(0.5, False))
    assert ratios["evidence"] == pytest.approx(expected, rel=0.1)


def test_a_diff_warns_of_a_conflict_and_of_another_pipe_that_survived():
    result = quietly(bedfast.diff, study(SURVIVED), study(SURVIVED, extra=-4.5))
    assert any(text.startswith("in the new revision: conflict") for text in result["warnings"])
    assert any("the one that survived" in text for text in result["warnings"])


def test_the_spelling_of_costs_and_evidence_is_no_change():
    old = with_options(MEASURED, SURVIVED, cost="2e5*extra", extra=1)
    entries = {"survived": {"variables": {"S": 9.0}}}, MEASURED | {"measured": "variables.R"}
    new = with_options(*entries, cost="(200000 * extra)", failure="1e7", extra=1)
    new["costs"]["discount_rate"] = 0
    assert quietly(bedfast.diff, old, new)["changes"] == []
    new = with_options(MEASURED | {"std": 0.4}, SURVIVED, cost="3e5*extra", failure=2e7, extra=1)
    paths = {each["path"] for each in quietly(bedfast.diff, old, new)["changes"]}
    assert paths == {"evidence", "options.other.cost", "costs.failure"}


def test_an_options_file_that_was_edited_after_the_review_is_named(tmp_path):
    for name in ("route.csv", "detour.csv"):
        write(tmp_path / name, "kp,depth,extra", [(0, 30, 0), (1, 30, 1)])
    document = with_options(MEASURED, **{"route.file": "detour.csv"}) | {"route": {"file": "route.csv"}}
    (file := tmp_path / "study.toml").write_text(tomli_w.dumps(document))
    quietly(bedfast.review, file, out=tmp_path / "b", cov=0.2)
    assert quietly(bedfast.diff, tmp_path / "b", file)["changes"] == []
    write(tmp_path / "detour.csv", "kp,depth,extra", [(0, 30, -1), (1, 30, 1)])
    assert [each["path"] for each in quietly(bedfast.diff, tmp_path / "b", file)["changes"]] == ["detour.csv"]


def test_every_option_is_judged_with_the_evidence_of_the_pipe_as_written():
    result = quietly(bedfast.compare, with_options({"survived_years": 12}, cost=3e5, extra=1.5))
    weights = stats.norm.pdf(STRENGTHS, 10, 1) * STORMS.cdf(STRENGTHS) ** 12
    risk = 1e7 * np.average(1 - STORMS.cdf(STRENGTHS + 1.5) ** 25, weights=weights)
    low, high = result["options"]["other"]["risk_interval"]
    assert result["options"]["other"]["risk"] == pytest.approx(risk, abs=high - low)
    assert "evidence" not in result["conclusion"]


def test_the_conclusion_names_an_option_that_escapes_the_evidence():
    result = quietly(bedfast.compare, with_options(MEASURED | {"value": 8}, **{"R.mean": 9.5}))
    assert "other gives R anew, so it is judged without the evidence" in result["conclusion"]


@pytest.mark.parametrize("method", ["form", "sorm"])
def test_an_approximation_says_when_it_lacks_the_correction(method):
    for document, told in ((curved(), 1), (study(MEASURED), 0)):
        assert sum("approximate map" in text for text in run(document, method=method)["warnings"]) == told


def test_saved_samples_come_with_the_factor_for_their_weights(tmp_path):
    result = run(curved(), save_samples=tmp_path / "samples.csv")
    (factor,) = re.findall(r"rows that fail by ([\d.]+)\.", " ".join(result["warnings"]))
    rows = pd.read_csv(tmp_path / "samples.csv")
    pf = float(factor) * rows["weight"][rows["strength.margin"] < 0].sum()
    assert pf == pytest.approx(result["checks"]["strength"]["pf"], rel=0.15)
