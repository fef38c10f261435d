"""Studies that take a moment, over the files of the fixture `data`."""

from pathlib import Path

import tomli_w

from tests.support import formula_study

NORMAL = {"distribution": "normal", "mean": 0, "std": 1}
RARE = formula_study("5.5 - a - b", a=NORMAL, b=NORMAL)


def plain(check="own"):
    return {
        "variables": {"t": 3, "a": NORMAL, "b": NORMAL},
        "checks": {check: {"margin": "t - a - 0.5 * b", "target": 1e-2}},
        "design": {"vary": "t", "between": [1, 5]},
        "sweep": {"vary": "t", "between": [2, 3], "points": 2},
        "analysis": {"cov": 0.2},
    }


def on_route(file="route.csv"):
    study = plain() | {"route": {"file": file}}
    study["checks"]["own"]["margin"] += " + site.depth / 100"
    return study


def with_record(record="maxima.csv"):
    study = plain()
    study["variables"]["a"] = {"record": record}
    study["checks"]["own"]["margin"] += " + 4"
    return study


def with_events(value=2):
    events = {"storm": {"duration": "3 day", "set": {"a": value}}, "quake": {"duration": "1 hour"}}
    return plain() | {"confluence": {"horizon": "50 year", "events": events}}


def saved(study, name="study.toml"):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(tomli_w.dumps(study))
    return name


def contents(folder="."):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir() if path.is_file()}
