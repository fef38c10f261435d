"""Commands as a user of a release typed them, in a folder with its example studies."""

import shlex
import shutil

import numpy as np

from tests.models.bed.records import force_record
from tests.release.surface import written
from tests.support import cli

CONCRETE = "--vary pipe.layers.concrete.thickness --between 60mm 160mm"
USES = {
    "evaluate-aqueduct": "evaluate aqueduct.toml",
    "evaluate-sandy-seabed": "evaluate sandy-seabed.toml",
    "evaluate-route": "evaluate shore-approach.toml",
    "evaluate-table": "evaluate oil-line.toml --table cases.csv",
    "run-lifetime": "run sandy-seabed.toml --cov 0.2 --set analysis.design_life=25",
    "run-record": "run buoy-to-pipe.toml --cov 0.2",
    "run-route": "run shore-approach.toml --cov 0.2 --set route.file=short-route.csv",
    "run-form": "run oil-line.toml --method form",
    "sensitivity": "sensitivity oil-line.toml --samples 256",
    "design": f"design oil-line.toml {CONCRETE} --step 5mm --cov 0.2",
    "design-route": "design shore-approach.toml --cov 0.2 --set route.file=short-route.csv",
    "sweep": f"sweep oil-line.toml {CONCRETE} --points 3 --cov 0.2",
    "review": "review oil-line.toml --cov 0.2",
    "extremes": "extremes buoy-to-pipe-synthetic.csv.gz --method peaks",
    "confluence": "confluence storm-and-tsunami.toml --cov 0.2",
    "calibrate": "calibrate tank.csv --diameter 0.3",
}
CHECKPOINTED = "run oil-line.toml --method mc --seed 1 --samples"


def lay_out(examples, folder):
    shutil.copytree(examples, folder, dirs_exist_ok=True)
    (folder / "cases.csv").write_text("case,site.depth [ft]\nshallow,100\ndeep,150\n", encoding="utf-8")
    route = (folder / "shore-approach-route.csv").read_text(encoding="utf-8").splitlines()
    (folder / "short-route.csv").write_text("\n".join(route[:4]) + "\n", encoding="utf-8")
    record = np.column_stack(force_record(noise=0.05))
    np.savetxt(folder / "tank.csv", record, delimiter=",", header="time,velocity,force,lift", comments="")


def outcome(name, folder):
    """What the command writes. `folder` is the working directory."""
    finished = cli(*shlex.split(USES[name]), "--out", folder / name)
    assert finished.status == 0, finished.err
    return set(written(folder / name))
