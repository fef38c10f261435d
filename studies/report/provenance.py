"""What is needed to repeat a run."""

import os
import platform
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any

import tomli_w

from ..display.blocks import Block, ReportSection, Table, Text
from ..files import file_hash
from ..loading.named_files import data_files, with_file_names
from ..study.document import with_values
from ..study.scenario import Route
from ..study.study import Study
from ..version import __version__

LIBRARIES = ("numpy", "scipy", "pandas", "SALib", "pint", "gsw", "scikit-fem")
RESOLVED_STUDY = "review-study.toml"


def resolved_study(study: Study, folder: Path | None = None) -> str:
    """The study with its overrides and analysis settings written out, as a file that runs from `folder`."""
    settings = {f"analysis.{name}": value for name, value in asdict(study.settings).items()}
    document = with_values(study.document, {"title": study.title, "format": 1, **settings})
    if folder is not None:
        document = with_file_names(document, lambda name: _seen_from(folder, study.folder, name))
    return tomli_w.dumps(document)


def _seen_from(folder: Path, home: Path, name: str) -> str:
    """A relative path where the two can be moved together, and no link gives `..` two meanings."""
    if Path(name).is_absolute() or folder.resolve() == home.resolve():
        return name
    path = (home / name).parent.resolve() / Path(name).name
    together = path.parts[:2] == folder.resolve().parts[:2]
    if together and folder.resolve() == Path(os.path.normpath(folder.absolute())):
        return Path(os.path.relpath(path, folder)).as_posix()
    return path.as_posix()


def provenance(route: Route, folder: Path | None = None) -> dict[str, Any]:
    """`folder` is where the study will be saved."""
    study = route.study
    versions = {"bedfast": __version__, "python": platform.python_version()}
    hashes = {path: study.file_hashes.get(path) or file_hash(path) for path in data_files(route)}
    return {
        "seed": study.settings.seed,
        "versions": versions | {name: version(name) for name in LIBRARIES},
        "files": {_short_name(path, study.folder): digest for path, digest in hashes.items()},
        "study": resolved_study(study, folder),
    }


def saving_warnings(route: Route, folder: Path | None) -> list[str]:
    if folder is None or folder.resolve() == route.study.folder.resolve():
        return []
    cells = (
        value for each in route.sections for path, value in each.changes.items() if path.endswith(".record")
    )
    names = (name for cell in cells for name in (cell if isinstance(cell, list) else [cell]))
    if all(Path(name).is_absolute() for name in names):
        return []
    return [
        f"{RESOLVED_STUDY} will not find the records that the route file names from the study's folder. "
        "To repeat the run from it, copy them beside it, or give their full paths in the route file."
    ]


def _short_name(path: Path, folder: Path) -> str:
    return os.path.relpath(path, folder) if path.absolute().anchor == folder.anchor else str(path)


def repeating(record: dict[str, Any]) -> ReportSection:
    blocks: list[Block] = [
        Text(
            f"The seed is {record['seed']}. The study below is also saved as {RESOLVED_STUDY}. With the same "
            "data files and these versions, it gives the same digits on any number of workers."
        ),
        Table("versions", "", tuple(record["versions"]), [tuple(record["versions"].values())]),
    ]
    if record["files"]:
        blocks.append(Table("files", "", ("data file", "SHA-256"), list(record["files"].items())))
    return ReportSection("Repeating this run", [*blocks, Text(record["study"], "code")])
