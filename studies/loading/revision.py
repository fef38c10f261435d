"""One side of a comparison: a study, or a saved review with the results that it was issued with."""

import json
import os
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..display.result import FORMAT_VERSION
from ..errors import InputError
from ..files import file_hash
from ..study.study import Study
from ..study.validation import at
from ..text import decode
from .evidence import with_history
from .load import Source, load
from .named_files import named_files, with_file_names

REVIEW = "review.json"


@dataclass(frozen=True)
class Revision:
    """`study` names its files in full. A saved review has the `run` that it recorded, and its `version`.

    `edited` are the data files that are no longer as that review read them: their SHA-256 then and now.
    """

    study: Study
    run: Mapping[str, Any] | None = None
    version: str | None = None
    edited: Mapping[str, tuple[str, str]] = field(default_factory=dict)


def read_revision(source: Source) -> Revision:
    if isinstance(source, str | os.PathLike):
        path = Path(source) / REVIEW if Path(source).is_dir() else Path(source)
        if path.suffix.lower() in (".json", ".html"):
            return _saved_review(path if path.suffix.lower() == ".json" else path.with_name(REVIEW))
    study = load(source)
    return Revision(replace(study, document=_anchored(study.document, study.folder)))


def _anchored(document: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """So that values from two studies in two folders can be mixed."""
    return with_file_names(document, lambda name: os.path.normpath(folder.absolute() / name))


def _saved_review(path: Path) -> Revision:
    record = _read_record(path)
    with at(str(path)):
        study = load(_anchored(tomllib.loads(record["study"]), path.parent))
    # The records that a route's cells name are not in the document, and lie beside the route's study.
    study = with_history(replace(study, origin=str(path), folder=path.absolute().parent))
    files = dict.fromkeys((*study.files, *named_files(study.document, study.folder)))
    now, edited = {file: file_hash(file) for file in files}, {}
    for name, digest in record.get("files", {}).items():
        namesakes = [own for file, own in now.items() if file.name == Path(name.replace("\\", "/")).name]
        if namesakes and digest not in namesakes:
            edited[name] = digest, namesakes[0]
    run = record.get("results", {}).get("run", {})
    return Revision(study, run, record.get("versions", {}).get("bedfast"), edited)


def _read_record(path: Path) -> dict[str, Any]:
    try:
        record = json.loads(decode(path.read_bytes(), str(path)))
        if not (record["format"] == "bedfast.review" and tomllib.loads(record["study"])):
            raise KeyError
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}. Check the path.") from None
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(f"{path}: this is not a saved review. Give a study file, or a {REVIEW}.") from None
    if record.get("version") != FORMAT_VERSION:
        raise InputError(f"{path}: a later release of bedfast wrote this. Upgrade to read it.")
    return dict(record)
