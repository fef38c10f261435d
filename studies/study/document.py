"""The study file as nested tables: reading it, and finding or changing a value by its path."""

import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..errors import InputError, suggest
from ..text import decode
from .keys import Document

LARGEST_FILE = 1_000_000
LONGEST_KEY = 20


def read_document(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}. Check the path.") from None
    if len(data) > LARGEST_FILE:
        raise InputError(
            f"{path}: a study file may hold at most {LARGEST_FILE:,} bytes. Is this a data file?"
        )
    text = decode(data, str(path))
    # The TOML parser's time grows with the square of a key's length.
    if long_key := re.search(
        rf"^[^=#\n.]*+(?:\.[^=#\n.,]*+){{{LONGEST_KEY},}}+[=\]]", text.replace("]", "="), re.MULTILINE
    ):
        line = text.count("\n", 0, long_key.start()) + 1
        raise InputError(f"{path}: line {line}: a key may have at most {LONGEST_KEY} parts.")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: {_explain(error, text)}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: not a study file: it nests too deeply, or a number is too long.") from None


def _explain(error: tomllib.TOMLDecodeError, text: str) -> str:
    lines = text.rstrip("\n").split("\n")
    place = re.search(r"at line (\d+)", str(error))
    number = min(int(place[1]), len(lines)) if place else len(lines)
    line = lines[number - 1]
    causes = {
        r"[“”„‘’«»]": 'It has curly quotes; retype them as straight ones (").',
        r"[\xa0\u2000-\u200b\u202f]": "It has a non-breaking or other special space; retype it.",
        r"[−–]\s*\d": "It has a typographic dash for a minus sign; retype it as -.",
        r"=\s*[-+]?\d+,\d": "It has a decimal comma; write decimals with a point.",
        r"=\s*[-+]?\.\d": "A number needs a digit before its point, as in 0.5.",
        r"=\s*[-+]?[\d.]+(?:e[-+]?\d+)?+ *[A-Za-z°%]": 'A number with a unit goes in quotes, as in "16 in".',
        r'"[^"]*\\': "Write a Windows path with / or in single quotes.",
        r"=\s*(?!true|false)[A-Za-z]": "Text goes in quotes, and true and false are in lower case.",
    }
    cause = next(
        (cause for pattern, cause in causes.items() if re.search(pattern, line[:500])), "Correct that line."
    )
    reason = re.sub(r" \(at .*\)$", "", str(error))
    return f"line {number} is not valid TOML ({reason[:200]}): {line.strip()[:120]}\n{cause}"


def parse_value(text: str) -> Any:
    """The VALUE of `--set PATH=VALUE`: TOML where it is that, and otherwise plain text such as 16 in."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return text.strip()


def _child(node: Any, part: str) -> Any:
    if isinstance(node, list):
        return next((item for item in node if isinstance(item, dict) and item.get("name") == part), None)
    return node.get(part) if isinstance(node, Mapping) else None


def _parts(document: Document, path: str) -> list[str]:
    parts = path.split(".")
    return ["variables", *parts] if _child(document.get("variables"), parts[0]) is not None else parts


def written_at(document: Document, path: str) -> Any:
    """What the user wrote at `path`, or None."""
    node: Any = document
    for part in _parts(document, path):
        node = _child(node, part)
    return node


def _copied(node: Any) -> Any:
    """Unlike `deepcopy`, this parts two inputs that share one dict, so that a change reaches only one."""
    if isinstance(node, Mapping):
        return {key: _copied(item) for key, item in node.items()}
    if isinstance(node, list | tuple):
        return [_copied(item) for item in node]
    # NumPy's numbers and arrays.
    return node.tolist() if hasattr(node, "tolist") else node


def with_values(document: Document, values: Mapping[str, Any]) -> dict[str, Any]:
    """A copy with each path set to its value. None removes the key."""
    changed: dict[str, Any] = _copied(document)
    for path, value in values.items():
        *parents, last = _parts(changed, path)
        node: Any = changed
        for index, part in enumerate(parents):
            child = node.setdefault(part, {}) if isinstance(node, dict) else _child(node, part)
            if child is None:
                names = [str(item.get("name")) for item in node if isinstance(item, dict)]
                raise InputError(
                    f"{path}: {'.'.join(parents[:index])} has nothing named {part}. {suggest(part, names)}"
                )
            if not isinstance(child, dict | list):
                parent = ".".join(parents[: index + 1])
                raise InputError(f"{path}: {parent} is a single value, with no keys. Set {parent} itself.")
            node = child
        if isinstance(node, list):
            raise InputError(f"{path}: this is a whole item of a list. Name one of its keys.")
        if value is None:
            node.pop(last, None)
        else:
            node[last] = _copied(value)
    return changed
