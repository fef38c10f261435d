"""Records a release. Run it once, with that release on the path."""

import contextlib
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

import bedfast
from tests.release.surface import INTERFACES
from tests.release.uses import CHECKPOINTED, USES, lay_out, outcome
from tests.support import cli


def record(folder):
    def write(name, statements):
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text("".join(f"{line}\n" for line in sorted(set(statements))), encoding="utf-8")

    shutil.copytree(bedfast.example("oil-line").path.parent, folder / "examples")
    for name, statements in INTERFACES.items():
        write(f"{name}.txt", statements())
    with tempfile.TemporaryDirectory() as work, contextlib.chdir(work):
        lay_out(folder / "examples", Path(work))
        for name in USES:
            write(f"outputs/{name}.txt", outcome(name, Path(work)))
        cli(*shlex.split(CHECKPOINTED), 400_000, "--out", "long")
        for name in ("run.checkpoint", "run.json"):
            shutil.copy(Path("long") / name, folder)


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve())
