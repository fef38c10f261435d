"""Conflicts, bad evidence, and what results say."""

import pickle

import pytest
import tomli_w

import bedfast
from tests.studies.evidence.cases import MEASURED, normal, quietly, run, study
from tests.support import cli


@pytest.mark.parametrize(
    "evidence",
    [
        [{"measured": "R", "value": 15, "std": 0.1}],
        [{"survived": {"S": 14}}],
        [{"measured": "R", "value": value, "std": 0.1} for value in (9.7, 10.3)],
        [{"measured": "R", "value": 9, "std": 0.1}, {"survived": {"S": 9.4}}],
    ],
)
def test_unlikely_evidence_is_a_conflict_in_every_result(evidence):
    result = run(study(*evidence))
    assert result["evidence"]["items"][-1]["conflict"]
    for each in (result, quietly(bedfast.sensitivity, study(*evidence))):
        assert any(text.startswith("conflict: evidence") for text in each["warnings"])


@pytest.mark.parametrize(
    "document",
    [
        study({"measured": "R", "value": 92, "std": 0.5}),
        study({"survived": {"S": 30}}),
        study({"survived": {"S": 11}}, R=10),
        study({"survived_years": 100}, R=normal(5, 0.1)),
        study(
            {"measured": "R", "value": 13, "std": 0.1}, R={"distribution": "uniform", "low": 8, "high": 12}
        ),
    ],
)
def test_impossible_evidence_gives_no_result(document, tmp_path):
    (tmp_path / "study.toml").write_text(tomli_w.dumps(document), encoding="utf-8")
    finished = cli("run", tmp_path / "study.toml", "--jobs", 1)
    assert finished.status == 2
    assert "conflict: evidence 1" in finished.err


@pytest.mark.parametrize(
    ("evidence", "message"),
    [
        ({}, "give one of measured"),
        ({**MEASURED, "survived_years": 3}, "give one of measured"),
        ({"measured": "R", "value": 9}, "needs its value, and std"),
        ({**MEASURED, "std": 0}, "std: must be above 0"),
        ({**MEASURED, "measured": "r"}, "r is not an input"),
        ({**MEASURED, "measured": "S"}, "drawn afresh each year"),
        ({**MEASURED, "measured": "extra"}, "extra is fixed"),
        ({**MEASURED, "value": "9 m"}, "value"),
        ({**MEASURED, "kp": 1}, r"no \[route\]"),
        ({**MEASURED, "condition": "full"}, "none named full"),
        ({"survived": {"R": 9}}, "R is not yearly"),
        ({"survived": {"S": [9]}}, "must be a number"),
        ({"survived_years": 0}, "survived_years"),
    ],
)
def test_bad_evidence_is_refused_by_its_number(evidence, message):
    with pytest.raises(bedfast.InputError, match=rf"evidence\.2.*{message}"):
        bedfast.load(study(MEASURED, evidence))


def test_a_storm_must_be_stated_by_inputs_that_a_check_reads():
    with pytest.raises(bedfast.InputError, match="no check reads T"):
        run(study({"survived": {"T": 9}}, T=normal(5, 1, yearly=True)))


def test_a_sheet_at_the_medians_says_that_it_leaves_the_evidence_out():
    with pytest.warns(bedfast.BedfastWarning, match="evidence changes probabilities only"):
        bedfast.evaluate(study(MEASURED, margin="R + extra - S"))


@pytest.mark.filterwarnings("ignore::bedfast.BedfastWarning")
def test_the_digits_are_the_same_on_any_workers_and_after_pickling():
    document = study({"survived_years": 20}, margin="R - 0.5 * Q**2 - S", Q=normal(0.5, 1))
    loaded = bedfast.load(document)
    alone = bedfast.run(loaded, jobs=1)
    assert bedfast.run(document, jobs=2) == alone
    assert bedfast.run(pickle.loads(pickle.dumps(loaded)), jobs=1) == pickle.loads(pickle.dumps(alone))
