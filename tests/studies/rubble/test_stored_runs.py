"""The wave tank's runs that release 0.1.0 stored: one of a buried pipe, and one of an exposed pipe."""

import ast
import json
import shutil
from importlib.util import resolve_name
from pathlib import Path

import numpy as np
import pytest

import bedfast
from bedfast import models
from bedfast.studies.checks.rubble import surrogate as tank_surrogate

STORED = Path(__file__).with_name("format-1-cache")
FIXED = {"waves.period": 9, "rubble.porosity": 0.4, "rubble.refinement": 0.4}


def test_the_tank_still_gives_the_runs_that_are_stored_under_its_version():
    """If it does not, change RUNS_VERSION and store these runs anew."""
    entries = [json.loads(path.read_bytes()) for path in STORED.rglob("*.json")]
    assert len(entries) == 2
    for entry in entries:
        response = tank_surrogate._response(0.4, **entry["arguments"])
        assert response == pytest.approx(np.array(entry["response"]), rel=1e-5)


def test_stored_runs_are_read_until_the_models_change(tmp_path, monkeypatch):
    assert tank_surrogate._source_hash() == tank_surrogate.RUNS_SOURCE, (
        "see the comments on RUNS_VERSION and RUNS_SOURCE"
    )
    monkeypatch.setenv("BEDFAST_CACHE", str(shutil.copytree(STORED, tmp_path / "cache")))
    monkeypatch.setattr(tank_surrogate, "solved", lambda *_: pytest.fail("the tank was run again"))
    study = bedfast.load(bedfast.example("rubble-outfall"), {**FIXED, "waves.height": 1, "rubble.cover": 0.5})
    assert bedfast.run(study, jobs=1).checks["gas"].pf < 1e-3
    monkeypatch.setattr(tank_surrogate, "_source_hash", lambda: "another")
    with pytest.raises(pytest.fail.Exception):
        bedfast.run(study, jobs=1)


def test_the_hash_covers_every_model_that_the_tank_imports():
    folder = Path(models.__file__).parent
    hashed = {path for pattern in tank_surrogate.SOURCE_FILES for path in folder.glob(pattern)}
    for path in hashed:
        package = ".".join(["models", *path.relative_to(folder).parts[:-1]])
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                parts = resolve_name("." * node.level + (node.module or ""), package).split(".")[1:]
                target = folder.joinpath(*parts)
                modules = [target / alias.name for alias in node.names] if target.is_dir() else [target]
                assert {module.with_suffix(".py") for module in modules} <= hashed
