"""The check displacement with evidence, decisions and saved samples."""

import csv

import pytest

import bedfast
from tests.sampling import near
from tests.studies.bed.test_displacement import CONCRETE, climate

SURVIVED = [{"survived_years": 5}, {"survived": {"waves": {"significant_height": 8}}}]


def priced():
    return climate(33, target=3e-2) | {
        "analysis": {"design_life": 2, "cov": 0.3},
        "costs": {"failure": 1e7},
        "options": {"as_laid": {"cost": 0}, "heavier": {"set": {CONCRETE: 0.08}, "cost": 1e5}},
        "design": {"vary": CONCRETE, "between": [0.03, 0.08], "step": 0.01, "cost": f"1e6 * {CONCRETE}"},
    }


@pytest.mark.parametrize("survived", SURVIVED)
def test_its_survival_alone_is_refused(survived):
    with pytest.raises(bedfast.InputError, match=r"evidence\.1: the survival of displacement cannot be used"):
        bedfast.run(climate(33) | {"evidence": [survived]}, jobs=1)


def test_survival_counts_the_other_checks_and_the_saved_samples_follow_it(tmp_path):
    study = climate(33) | {"evidence": SURVIVED[:1]}
    study["checks"]["own"] = {"margin": "seabed.friction - 0.6"}
    result = bedfast.run(study, jobs=1, cov=0.2, save_samples=tmp_path / "samples.csv")
    assert any("takes no credit for the survival of displacement" in each for each in result.warnings)
    rows = list(csv.DictReader((tmp_path / "samples.csv").read_text(encoding="utf-8").splitlines()))
    assert len(rows) == 4096
    assert min(float(row["seabed.friction"]) for row in rows) > 0.599
    own = result.to_dict()["checks"]["displacement"]
    saved = sum(float(row["weight"]) for row in rows if float(row["displacement.margin"]) < 0)
    assert own["method"] == "guided"
    assert own["pf"] == near(saved, own["cov"], 0.1)


def test_decisions_are_refused_and_a_review_goes_on_without_them(monkeypatch):
    with pytest.raises(bedfast.InputError, match=r"checks\.displacement: compare and"):
        bedfast.compare(priced(), jobs=1)
    with pytest.raises(bedfast.InputError, match=r"checks\.displacement: compare and"):
        bedfast.design(priced(), least_cost=True, jobs=1)
    monkeypatch.setattr("bedfast.studies.analysis.review.displacement_figures", lambda *_: None)
    warnings = " ".join(bedfast.review(priced(), jobs=1).warnings)
    assert "the report has no comparison" in warnings and "the report has no least cost" in warnings
