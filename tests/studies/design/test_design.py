import json
import math
from dataclasses import replace

import pytest
from scipy import optimize, special

import bedfast
from bedfast.studies.checks.registry import BUILT_IN
from tests.reliability.problems import averaged, either, tail
from tests.sampling import cov_of, near
from tests.support import OIL_LINE, cli

Z = {"distribution": "normal", "mean": 0, "std": 1}
CONCRETE = "pipe.layers.concrete.thickness"


def study(*margins, target=None, **tables):
    checks = {
        f"c{index}": {"margin": margin, "target": target or tail(4)} for index, margin in enumerate(margins)
    }
    return {"variables": {"t": 1.0, "x": dict(Z), "y": dict(Z)}, "checks": checks, **tables}


def close(crossing, exact):
    return abs(crossing.required - exact) <= crossing.interval[1] - crossing.interval[0]


@pytest.mark.parametrize(("margin", "exact", "above"), [("2*t - x", 2, True), ("7.3 - t - x", 3.3, False)])
def test_the_value_is_the_safe_end_of_an_interval_about_the_exact_one(margin, exact, above):
    found = bedfast.design(study(margin), "t", (0, 6))
    (crossing,) = found.crossings
    assert close(crossing, exact)
    assert crossing.meets_above == above
    assert found.value == found.interval[above]
    assert found.checks["c0"].verdict == "meets"
    assert found.checks["c0"].pf == pytest.approx(tail(4), rel=0.04)


def test_intervals_cover_the_exact_value():
    runs = [bedfast.design(study("t - x"), "t", (3.1, 4.6), seed=seed, jobs=1) for seed in range(12)]
    assert sum(run.interval[0] <= 4 <= run.interval[1] for run in runs) >= 10


def test_a_window_narrower_than_the_scan_is_found_and_both_its_ends_given():
    found = bedfast.design(study("4.2 - 4*abs(t - 2.2) - x"), "t", (0, 6))
    assert [each.meets_above for each in found.crossings] == [True, False]
    assert close(found.crossings[0], 2.15)
    assert close(found.crossings[1], 2.25)
    assert "2 answers" in found.warnings[0]


def test_checks_that_pull_opposite_ways():
    found = bedfast.design(study("4 + 50*(t - 2.1) - x", "4 + 50*(2.2 - t) - y"), "t", (0, 6))
    assert [each.required for each in found.crossings] == pytest.approx([2.1, 2.2], abs=1e-3)
    assert found.by_check == pytest.approx({"c0": 2.1, "c1": 2.2}, abs=1e-3)


@pytest.mark.parametrize(
    ("between", "words", "verdict"), [((0, 3), "no t from", "fails"), ((5, 6), "every t", "meets")]
)
def test_no_answer_is_said_with_pf_across_the_range(between, words, verdict):
    found = bedfast.design(study("t - x"), "t", between).to_dict()
    assert (found["value"], found["interval"]) == (None, None)
    assert words in found["warnings"][0]
    assert found["checks"]["c0"]["verdict"] == verdict
    for point in found["points"]:
        result = point["checks"]["c0"]
        assert result["pf"] == near(tail(point["value"]), cov_of(result))


def test_pf_that_stays_at_its_target_gives_no_answer():
    found = bedfast.design(study("4 + 0*t - x"), "t", (0, 1))
    assert found.value is None
    assert "cannot be told from its target" in found.warnings[0]


def test_a_jump_and_no_random_input():
    assert bedfast.design(study("where(t > 1.234, 5, 2) - x"), "t", (0, 6)).value == pytest.approx(
        1.234, abs=1e-3
    )
    certain = bedfast.design(study("t - 1.234"), "t", (0, 6))
    assert 1.234 <= certain.value < 1.2341


def test_a_random_input_keeps_its_uncertainty():
    for vary in ("y.mean", "y"):
        found = bedfast.design(study("y - x"), vary, (0, 10))
        assert found.vary == "y.mean"
        assert close(found.crossings[0], 4 * math.sqrt(2))


def test_system_and_lifetime_targets_govern():
    whole = bedfast.design(study("t - x", "t - y", system={"target": tail(4)}), "t", (3, 6))
    assert close(whole.crossings[0], optimize.brentq(lambda t: either(tail(t), tail(t)) - tail(4), 3, 6))
    assert whole.system.verdict == "meets"

    changes = {"x.yearly": True, "checks.c0.lifetime_target": 1e-4, "analysis.design_life": 20}
    found = bedfast.design(study("t + y - x"), "t", (4, 8), overrides=changes)

    def life(t):
        return averaged(lambda y: -math.expm1(20 * special.log_ndtr(t + y)))

    assert close(found.crossings[0], optimize.brentq(lambda t: life(t) - 1e-4, 4, 8))
    assert found.checks["c0"].lifetime.verdict == "meets"


def test_the_table_gives_the_range_and_a_step_rounds_to_the_safe_side():
    table = {"vary": "t", "between": [0, 6], "step": 0.25}
    assert bedfast.design(study("t + 0.6 - x", design=table)).value == 3.5
    assert bedfast.design(study("7.4 - t - x", design=table)).value == 3.25


def test_the_command_line_takes_units_and_gives_the_same_digits_on_any_workers(tmp_path):
    asked = ("design", OIL_LINE, "--vary", CONCRETE, "--between", "2 in", "90 mm", "--strict", "--json")
    one, two = cli(*asked, "--jobs", 1), cli(*asked, "--jobs", 2, "--out", tmp_path)
    assert one.json == two.json == json.loads((tmp_path / "design.json").read_text(encoding="utf-8"))
    assert one.json["between"] == [0.0508, 0.09]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((), "--vary PATH"),
        (("--vary", "site.dept", "--between", 20, 60), "Did you mean site.depth"),
        (("--vary", "waves.height.mean", "--between", 2, 6), "waves.height.mode"),
        (("--vary", "waves.theory", "--between", 2, 6), "not a number of this study"),
        (("--vary", "site.depth", "--between", "20 s", 60), "wrong kind"),
        (("--vary", "site.depth", "--between", 20, 20), "not a range"),
        (("--vary", "site.depth", "--between", "nan", 20), "not a number"),
        (("--vary", "site.depth", "--between", -5, 60), "site.depth at -5 m"),
        (("--vary", "site.depth", "--between", 0.1, 60), "site.depth at 0.1 m"),
        (("--vary", "site.depth", "--between", 20, 60, "--step", 0), "design.step"),
        (("--vary", "seabed.unit_weight", "--between", 1e3, 1e4), "no check reads"),
        (("--vary", "site.depth", "--between", 20, 60, "--set", "checks.sliding={}"), "needs a target"),
    ],
)
def test_bad_input(arguments, words):
    done = cli("design", OIL_LINE, *arguments)
    assert done.status == 2
    assert words in done.err
    assert done.err.count("oil-line.toml") == 1


def test_the_report_gives_the_remedy_and_both_figures():
    tables = {
        "design": {"vary": "t", "between": [0, 3]},
        "sweep": {"vary": "t", "between": [0, 3], "points": 4},
    }
    found = bedfast.review(study("4 - 0.5 + 2*t - x", **tables))
    assert found.verdict == "meets"
    assert "t of at least 0.25" in found.html
    assert "pf across the range, with" in found.html
    assert "pf against t, with" in found.html


def test_a_range_with_no_answer_does_not_change_the_verdict_of_a_report():
    found = bedfast.review(study("5*t - x", design={"vary": "t", "between": [0, 0.5]}))
    assert found.verdict == "meets"
    assert "no t from 0 to 0.5" in found.html


@pytest.mark.parametrize(("vary", "between"), [("site.depth", (36, 39)), ("waves.height.mode", (5.5, 6.5))])
def test_a_costly_model_is_prepared_once_for_the_whole_range(vary, between, monkeypatch):
    sliding, fitted = BUILT_IN["sliding"], []

    def prepare(study, spec, runner):
        fitted.append(study.inputs[vary.removesuffix(".mode")].distribution)
        return sliding.assess

    monkeypatch.setitem(BUILT_IN, "sliding", replace(sliding, prepare=prepare))
    found = bedfast.sweep(OIL_LINE, vary, between, points=3, cov=0.2)
    (spread,) = fitted
    assert spread.quantile(1e-9) - 1e-6 <= between[0] < between[1] <= spread.quantile(1 - 1e-9) + 1e-6
    low, _, high = sorted(point.checks["sliding"].pf for point in found.points.values())
    assert low < 1e-3 < high
