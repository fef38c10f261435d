import errno
import os
import pickle
import tempfile
import time
from pathlib import Path

import pytest

import bedfast
from tests.studies.runs.studies import contents, on_route, plain, saved, with_events, with_record
from tests.support import OIL_LINE, cli

pytestmark = pytest.mark.usefixtures("data")
STUDY_COMMANDS = ("evaluate", "run", "design", "sweep", "sensitivity", "confluence", "review")


def refused(*arguments):
    """The message of a command that must end with status 2, and leave the folder as it was."""
    before = contents()
    finished = cli(*arguments, "--out", ".")
    assert (finished.status, finished.out) == (2, "") and contents() == before
    return finished.err


@pytest.mark.parametrize("command", STUDY_COMMANDS)
@pytest.mark.parametrize(
    ("file", "study"),
    [
        ("route.csv", on_route),
        ("maxima.csv", with_record),
        ("maxima.csv", lambda name: with_record([f"{name[:-4]}*"])),
        ("maxima.csv", lambda name: with_events({"record": name})),
    ],
)
def test_a_file_that_the_study_names_is_refused_before_any_work(command, file, study, evaluations):
    name = Path(file).rename(f"{command}-{file}").name
    assert f"{name}: a result could overwrite this input" in refused(command, saved(study(name)))
    assert not evaluations


@pytest.mark.parametrize("way", ["symlink", "link in the folder", "hard link", "case", "set"])
def test_an_input_is_known_under_any_name(way):
    route, result, more = Path("route.csv"), Path("design-route.csv"), ()
    if way == "symlink":
        route.symlink_to(route.rename(result))
    elif way == "link in the folder":
        result.symlink_to(route)
    elif way == "hard link":
        result.hardlink_to(route)
    elif way == "case":
        route = route.rename("Design-Route.CSV")
    else:
        result.write_text(route.read_text())
        more = ("--set", f"route.file={result}")
    assert "overwrite this input" in refused("design", saved(on_route(str(route))), *more)


@pytest.mark.parametrize("given", [dict, bedfast.load])
def test_the_files_of_a_dict_or_a_loaded_study_are_inputs_too(given):
    Path("route.csv").rename("run-sections.csv")
    with pytest.raises(bedfast.InputError, match="overwrite this input"):
        bedfast.run(given(on_route("run-sections.csv")), out=".")


@pytest.mark.parametrize(
    ("file", "name", "arguments"),
    [
        ("cases.csv", "evaluate-margins.csv", ("evaluate", OIL_LINE, "--table", "evaluate-margins.csv")),
        ("maxima.csv", "extremes-record.csv", ("extremes", "extremes-*.csv")),
        ("forces.csv", "calibrate-cycles.csv", ("calibrate", "calibrate-cycles.csv", "--diameter", 0.3)),
    ],
)
def test_a_file_that_the_command_is_given_is_refused(file, name, arguments):
    Path(file).rename(name)
    assert f"{name}: a result could overwrite this input" in refused(*arguments)


@pytest.mark.parametrize("name", ["run.json", "run.csv", "RUN.csv", "report.html", "review-study.toml"])
def test_another_file_with_the_main_result_s_name_is_refused(name, evaluations):
    Path(name).write_text("mine")
    command = "run" if name.lower().startswith("run") else "review"
    assert f"{name}: a result would overwrite this" in refused(command, saved(plain()))
    assert not evaluations


def test_a_result_that_the_user_has_changed_is_theirs():
    bedfast.run(saved(plain()), out=".")
    Path("run.csv").write_text(Path("run.csv").read_text() + "my note\n")
    assert "changed since" in refused("run", "study.toml")


def test_another_file_with_a_table_s_name_is_kept_and_the_table_takes_the_next(caplog):
    Path("run-sections.csv").write_text("mine")
    for _ in range(2):
        bedfast.run(on_route(), out=".")
    assert {path.name: path.read_text()[:3] for path in Path().glob("run-sections*")} == {
        "run-sections.csv": "min",
        "run-sections-2.csv": "KP,",
    }
    assert "that table is in run-sections-2.csv" in caplog.text


def test_results_can_be_written_beside_the_study_again_and_again():
    Path("cases.csv").rename("evaluate-cases.csv")
    saved(on_route())
    commands = [
        *((name, "study.toml") for name in ("evaluate", "run", "design")),
        ("evaluate", OIL_LINE, "--table", "evaluate-cases.csv"),
        ("extremes", "maxima.csv"),
        ("calibrate", "forces.csv", "--diameter", 0.3),
        ("presets",),
        ("example", "shore-approach"),
    ]
    rounds = []
    for _ in range(2):
        assert [cli(*command, "--out", ".").err.count("error") for command in commands] == [0] * len(commands)
        rounds.append(contents().keys())
    assert rounds[0] == rounds[1] >= {"evaluate.json", "evaluate-margins.json", "design-route.csv"}


@pytest.mark.parametrize("listed", [True, False], ids=["with a list of files", "as release 0.1.0 left it"])
def test_a_second_study_removes_the_first_s_tables_and_nothing_else(listed):
    bedfast.evaluate(on_route(), out="o")
    bedfast.run(on_route(), out="o")
    if not listed:
        Path("o/.bedfast-run.json").unlink()
    edited = Path("o/run-governing.csv")
    edited.write_text(edited.read_text() + "my note\n")
    os.utime(edited, (time.time() + 60,) * 2)
    Path("o/run-notes.csv").write_text(Path("o/run.csv").read_text())
    Path("o/run-lifetime.csv").write_text("mine")
    kept = {name: content for name, content in contents("o").items() if "evaluate" in name}
    kept |= {name: contents("o")[name] for name in (edited.name, "run-notes.csv", "run-lifetime.csv")}
    for out in ("o", "fresh"):
        bedfast.run(plain(), out=out)
    assert contents("o") == contents("fresh") | kept


def test_a_list_of_files_reaches_nothing_outside_its_folder():
    bedfast.run(plain(), out="o")
    Path("run.csv").write_bytes(Path("o/run.csv").read_bytes())
    listing = Path("o/.bedfast-run.json")
    listing.write_text(listing.read_text().replace('"run.csv"', '"../run.csv"'))
    Path("o/run.csv").unlink()
    bedfast.run(plain(), out="o")
    assert Path("run.csv").exists()


@pytest.mark.parametrize("name", ["run.json", "run.csv", "run-sections.csv", ".bedfast-run.json"])
def test_one_file_in_use_leaves_every_file_as_it_was(name, monkeypatch):
    """Windows lets nobody replace or delete a file that Excel has open."""

    def in_use(function):
        def guarded(*paths, **options):
            if name in (Path(path).name for path in paths):
                raise PermissionError(errno.EACCES, "Access is denied")
            return function(*paths, **options)

        return guarded

    bedfast.run(on_route(), out="o")
    before = contents("o")
    for function in ("replace", "rename", "unlink"):
        monkeypatch.setattr(os, function, in_use(getattr(os, function)))
    finished = cli("run", saved(plain()), "--out", "o")
    assert finished.status == 2 and f"{name}: cannot write there" in finished.err and "Excel" in finished.err
    assert "Failure probability" in finished.out
    assert contents("o") | {"run.checkpoint": b""} == before | {"run.checkpoint": b""}


@pytest.mark.parametrize(("denied", "named"), [("*", "o: cannot"), ("run.csv", "run.csv: cannot")])
def test_what_may_not_be_written_is_an_error_at_once(denied, named, monkeypatch, evaluations):
    def guarded(path, mode="r", *arguments, **options):
        if path.match(f"o/{denied}") and mode not in ("r", "rb"):
            raise PermissionError(errno.EACCES, "Access is denied", str(path))
        return opened(path, mode, *arguments, **options)

    bedfast.run(saved(plain()), out="o")
    evaluations.clear()
    opened = Path.open
    monkeypatch.setattr(Path, "open", guarded)
    monkeypatch.setattr(tempfile, "_get_candidate_names", lambda: pytest.fail("Windows would never stop"))
    finished = cli("run", "study.toml", "--out", "o")
    assert finished.status == 2 and named in finished.err and not evaluations


@pytest.fixture
def full_disk(monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)


@pytest.mark.parametrize(
    "command",
    [
        ("run", OIL_LINE, "--json"),
        ("run", OIL_LINE, "--units", "us", "--strict"),
        ("evaluate", OIL_LINE, "--table", "cases.csv"),
        ("extremes", "maxima.csv"),
        ("presets",),
    ],
)
def test_with_a_full_disk_the_result_is_printed_and_then_the_error(command, full_disk):
    finished = cli(*command, "--out", "o")
    assert finished.status == 2 and finished.out == cli(*command).out != ""
    assert "No space left" in finished.err.splitlines()[-1]


def test_with_a_full_disk_the_error_holds_the_result(full_disk):
    with pytest.raises(bedfast.InputError, match="No space left") as raised:
        bedfast.review(plain(), out="o")
    result = pickle.loads(pickle.dumps(raised.value)).result
    assert result.report is None and result == bedfast.review(plain())


@pytest.mark.parametrize(
    "study", [on_route(), with_record(["max*.csv"]), with_events({"record": "maxima.csv"})]
)
def test_the_saved_study_runs_from_anywhere(study, data, monkeypatch, tmp_path_factory):
    review = bedfast.review(saved(study), out="results/first").to_dict()
    assert len(review["files"]) == 1
    moved = tmp_path_factory.mktemp("elsewhere")
    monkeypatch.chdir(moved)
    again = data.rename(moved / "project") / "results/first/review-study.toml"
    command = "confluence" if "confluence" in study else "run"
    assert getattr(bedfast, command)(again).to_dict()["checks"] == review["results"][command]["checks"]
    with pytest.raises(bedfast.InputError, match="overwrite this input"):
        bedfast.review(bedfast.load(again), out=again.parent)


def test_the_saved_study_runs_from_a_linked_folder():
    Path("far/down").mkdir(parents=True)
    Path("o").symlink_to("far/down")
    review = bedfast.review(on_route(), out="o")
    assert bedfast.run("o/review-study.toml").checks["own"].pf == review.to_dict()["checks"]["own"]["pf"]


def test_a_record_that_a_route_s_column_names_is_an_input():
    Path("run-sea.csv").write_text(Path("maxima.csv").read_text())
    Path("route.csv").write_text("kp,depth,a.record\n0,30,\n1,40,run-sea.csv\n")
    study = saved(with_record() | {"route": {"file": "route.csv"}})
    assert "run-sea.csv: a result could overwrite this input" in refused("run", study)
    review = bedfast.review(study, out="o").to_dict()
    assert "run-sea.csv" in review["files"]
    assert any("will not find the records" in warning for warning in review["warnings"])


def test_an_example_replaces_no_link():
    Path("oil-line.toml").symlink_to("nowhere")
    assert "would be lost" in refused("example", "oil-line")
