"""What must be the same for a checkpoint's samples to serve another command."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple
from uuid import uuid4

from ..analysis.design.variation import Variation
from ..checks.registry import BUILT_IN
from ..loading.named_files import data_files, with_file_names
from ..study.document import with_values, written_at
from ..study.inputs import Fixed
from ..study.scenario import Conditions
from ..study.study import Study

# Commands that search for where a target is met, so that the targets decide which values they try.
_SEARCHES = ("design", "review")


class Identity(NamedTuple):
    """As `Checkpoint` takes them. `former` is the fingerprint that release 0.1.0 gave the same command."""

    fingerprint: str
    effort: str
    former: str


def identity(work: Conditions | str, command: str, options: Mapping[str, object]) -> Identity:
    sampled = {
        name: (value.path, value.low, value.high) if isinstance(value, Variation) else value
        for name, value in options.items()
        if name not in ("samples", "confidences", "zones", "whole_route")
    }
    if not isinstance(work, Conditions):
        return Identity(_digest(work, sampled), repr(options.get("samples")), _digest(work, options))
    study = work.study
    sampled |= {"conditions": work.names} if work.names else {}
    settings, targets = study.settings, _targets(study)
    effort: list[object] = [settings.cov, settings.samples, settings.budget, options]
    effort += [settings.costly_cov] if settings.costly_cov else []
    if command in _SEARCHES:
        effort += [targets, study.document.get("design"), study.document.get("sweep")]
    # A target of the system makes it one more thing to estimate.
    effort.append(study.system.has_target)
    effort += [part for route in work.routes for part in _outside_code(route.study)]
    bare = replace(study, document=_sampled_part(study), files=data_files(work.joined))
    return Identity(
        _digest(f"{bare.fingerprint} {settings.method}", sampled),
        repr(effort),
        _digest(f"{study.fingerprint} {settings.method}", options),
    )


def _outside_code(study: Study) -> list[object]:
    """Stands for a user's checks. Where it cannot be told that one is unchanged, no search is taken over."""
    own = [
        spec.check
        for spec in study.checks.values()
        if not spec.formula and spec.check != BUILT_IN.get(spec.mode)
    ]
    if not own:
        return []
    from ...reliability.surrogate.fingerprint import Fingerprint

    prints = [
        Fingerprint(function)
        for check in own
        for function in (check.assess, check.prepare, check.guide)
        if function
    ]
    return [uuid4() if each.unseen else each.parts for each in prints]


def _targets(study: Study) -> list[object]:
    specs = (*study.checks.values(), study.system)
    return [(spec.target, spec.lifetime_target) for spec in specs]


def _sampled_part(study: Study) -> dict[str, Any]:
    """The study without its targets and notes, and without how its files and fixed values are written."""
    unsampled = ("format", "system", "design", "sweep")
    document = {key: value for key, value in study.document.items() if key not in unsampled}
    changes: dict[str, Any] = {"confluence.target": None} if "confluence" in document else {}
    for path in study.given:
        if isinstance(item := study.inputs.get(path), Fixed):
            changes[path] = item.value
        elif isinstance(written_at(document, path), dict):
            changes[f"{path}.source"] = None
    # The files' contents are in the fingerprint.
    document = with_file_names(with_values(document, changes), lambda _: "")
    for table in document.get("checks", {}).values():
        for key in ("target", "lifetime_target"):
            table.pop(key, None)
    return document


def _digest(subject: str, options: Mapping[str, object]) -> str:
    return hashlib.sha256(json.dumps([subject, options], default=str, sort_keys=True).encode()).hexdigest()
