"""Which files in a folder are a command's earlier results, and so may be replaced or deleted.

With its results a command writes a hidden list of their names and SHA-256. A file that is not in the list,
or has changed since, is the user's.
"""

import hashlib
import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

# Release 0.1.0 wrote no list. These are its tables' names, less the command's, by how their header begins.
_UNLISTED_TABLES = {
    "check,pf,per,": "run|route|checks|verdicts",
    "check,years,pf,": "(.+-)?lifetime",
    "check,pf,pf without it,": "fit-uncertainty",
    "check,runs,test runs,": "surrogate",
    "check,margin,": "evaluate",
    "check,input,": "(sensitivity-)?(sobol|morris|pawn|failure|failure-point|elasticities|second-order)",
    "check,worst section,sum": "(.+-)?bounds",
    "check,with,depth,": "limiting-depth",
    "check,from KP,": "above-target",
    "check,KP,": "governing",
    "check,what drives it,": "drivers",
    "check,range or limit,": "out-of-range",
    "check,load case,": "code-check",
    "check,pf per ": "(confluence-)?horizon",
    "check,under way,": "(confluence-)?combinations",
    "events,probability,USBR": "confluence",
    "events that meet,": "(confluence-)?cases",
    "event,(duration|action),": "(confluence-)?(events|effects)",
    "KP,KP unit,": "sections|design",
    "to meet,value,": "design",
    r".*,check,pf,95% interval|([^,]+),\1 unit,": "curve|sweep",
    "input,median,": "inputs",
    "input,with,correlation": "correlations",
    "input,value,": r".+-design-point-\d+",
    "(input|preset,for),distribution,spread,": "presets",
    "quantity,": "(details|code-steps)-.+",
    "method,(coating|coefficient),": "methods|calibrate",
    "start,start unit,period,": "cycles",
    "after the crest,|place,from the centre,": "(forces|pore-flow)-.+",
    "years,(return level|stated),": "(.+-)?(return-levels|misfit)",
    "years,(confidence|events in each),": "bounds|simulated-gumbel",
    "when,value": "(.+-)?largest-events",
    "distribution,location,": "(.+-)?parameters",
    "threshold,.*100-year level": "(.+-)?threshold-stability",
    "what was read,|reason,rows,|year,observed": "(.+-)?(record|dropped|coverage)",
    "bedfast,python,|data file,SHA-256": "versions|files",
    r".*\.margin$": "evaluate-margins",
}
# It wrote a result's files one after another, so one with another time has been saved again since.
_SECONDS_APART = 10


def list_name(stem: str) -> str:
    return f".bedfast-{stem}.json"


def listing(contents: Mapping[str, bytes]) -> bytes:
    return json.dumps({name: _digest(content) for name, content in contents.items()}, indent=2).encode()


def own_files(folder: Path, stem: str) -> set[str]:
    """The names of the files that were written with `STEM.json`, and are still as they were."""
    listed = _json(folder / list_name(stem))
    files = [path for path in folder.iterdir() if path.is_file() and not path.is_symlink()]
    own = {path.name for path in files if path.name in listed and listed[path.name] == _digest(_read(path))}
    main = folder / f"{stem}.json"
    if main.name not in own and str((result := _json(main)).get("format")).startswith("bedfast."):
        own |= {main.name, *(path.name for path in files if _written_with(main, result, path))}
    return own


def _written_with(main: Path, result: Mapping[str, Any], path: Path) -> bool:
    stem = main.stem
    if (stem, path.name) == ("review", "review-study.toml"):
        return _read(path).decode(errors="replace") == result.get("study")
    if abs(path.stat().st_mtime - main.stat().st_mtime) > _SECONDS_APART:
        return False
    if (stem, path.name) in (("review", "report.html"), ("extremes", "extremes.html")):
        return b"default-src 'none'" in (page := _read(path)) and b"bedfast" in page
    if not re.fullmatch(rf"{stem}(-.+)?\.csv", path.name):
        return False
    header, name = (
        _read(path).partition(b"\n")[0].decode(errors="replace"),
        path.stem.removeprefix(f"{stem}-"),
    )
    return any(
        re.fullmatch(rf"({names})(-\d+)?", name) and re.match(start, header)
        for start, names in _UNLISTED_TABLES.items()
    )


def _digest(content: bytes) -> str:
    # Git may change a file's line endings.
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def _read(path: Path) -> bytes:
    return path.read_bytes() if path.is_file() else b""


def _json(path: Path) -> dict[str, Any]:
    try:
        content = json.loads(_read(path))
    except (ValueError, RecursionError):
        return {}
    return content if isinstance(content, dict) else {}
