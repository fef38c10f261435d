"""The code check beside pf, the methods side by side, and the evidence for each preset."""

from collections.abc import Iterator, Sequence

from ....models.base import ModelError
from ....models.coefficients.preset import Preset
from ....reliability.errors import ReliabilityError
from ...checks.binding import BoundCheck, bind
from ...commands.presets import point_count, spread_origin
from ...commands.result import Result
from ...commands.run import RunResult
from ...display.blocks import Section, Table, Text
from ...display.cells import cell_text
from ...errors import InputError
from ...routes.place import representative
from ...seabed.coating import coating_path
from ...seabed.code_check import CodeCheck, Place, code_warnings, governing, places, worst_of
from ...seabed.comparison import METHODS, PROBABILISTIC, asked_thicknesses, sizings
from ...seabed.load_cases import load_cases
from ...seabed.result import SeabedResult, millimetres
from ...seabed.targets import target_thicknesses
from ...study.load import load
from ...study.study import Study
from ..context import Review


def contribute(review: Review) -> Iterator[Result | Section]:
    if any(request.mode in ("f109", "breakout") for request in review.study.checks.values()):
        yield _compare(review)
    yield from _cited_presets(review.study)


def _compare(review: Review) -> SeabedResult:
    found = places(review.study)
    study, where, made = place = governing(found) if found else Place(*representative(review.study), ())
    checks, cases = _stability_checks(study), load_cases(study)
    sampled = [check for check in checks if check.request.mode in PROBABILISTIC]
    named = (study.options.get(f"checks.{name}.coating") for name in study.checks)
    path = coating_path(study, next(filter(None, named), None), "coating")
    given = float(checks[0].at_medians.case[path])
    asked = asked_thicknesses(checks, cases, path)
    run, known = review.results.get("run"), {}
    # A route's own pf is that of its whole length.
    if isinstance(run, RunResult) and not where:
        known = {(name, given): result.estimate for name, result in run.checks.items()}
    rows = sizings(
        {"the pipe as it is": given, **asked, **_for_targets(review, sampled, path)},
        checks,
        path,
        review.runner,
        known,
    )
    _advise(review, made, asked, path, where)
    warnings = code_warnings(place) if made else []
    warnings += [
        f"{name}: the estimate of pf at {1000 * (row.thickness or 0):.4g} mm of coating did not converge."
        for row in rows[1:]
        for name, each in row.pf.items()
        if each.pf and not each.converged
    ]
    return SeabedResult(
        cases,
        made,
        path,
        rows,
        targets={check.request.name: check.request.target for check in sampled},
        annual=all(check.problem().inputs.yearly for check in sampled),
        where=where,
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _stability_checks(study: Study) -> list[BoundCheck]:
    """A code check on its own is joined by the spectral one, which needs no further input, to give a pf."""
    if not any(request.mode in PROBABILISTIC for request in study.checks.values()):
        name = "spectral"
        while name in study.checks:
            name += "_"
        study = load(study, {f"checks.{name}.mode": "spectral"})
    return [check for check in bind(study).values() if check.request.mode in (*METHODS, *PROBABILISTIC)]


def _for_targets(review: Review, sampled: Sequence[BoundCheck], path: str) -> dict[str, float | None]:
    """A search over coatings that the study did not choose may fail, which is no fault of the study."""
    try:
        return target_thicknesses(sampled, path, review.runner, review.results.get("design"))
    except (InputError, ModelError, ReliabilityError) as error:
        review.warnings.append(f"the methods side by side lack the coating for each target: {error}")
        return {}


def _advise(
    review: Review, made: Sequence[CodeCheck], asked: dict[str, float | None], path: str, where: str
) -> None:
    """The first screen gives the code's answer beside each pf."""
    layer = path.removeprefix("pipe.layers.").replace(".", " ")
    for name in dict.fromkeys(each.check for each in made):
        worst = worst_of(made, name)
        least = asked[f"{name}: {METHODS['f109'][0]}"]
        needs = f"no {layer} is enough"
        if least is not None:
            needs = f"{layer} of at least {cell_text(millimetres(least), review.units)}"
        answer = f"{worst.verdict} the code{where}, utilisation {worst.utilisation:.3g}"
        if worst.flotation > 1:
            answer += f", flotation {worst.flotation:.3g}"
        # The design has already said what this check needs, the code included.
        review.remedies[name] = f"{answer}; {review.remedies.get(name, needs)}"


def _cited_presets(study: Study) -> Iterator[Section]:
    used = {path: item for path, item in study.inputs.items() if isinstance(item.evidence, Preset)}
    if used:
        rows = [
            (
                path,
                item.description,
                spread_origin(item.evidence),
                point_count(item.evidence),
                item.evidence.tested,
            )
            for path, item in used.items()
        ]
        table = Table("presets", "", ("input", "distribution", "spread", "points", "tested range"), rows)
        sources = [
            Text(f"{path}: {item.evidence.source}. {item.evidence.note}") for path, item in used.items()
        ]
        yield Section("Where the coefficients came from", [table, *sources])
