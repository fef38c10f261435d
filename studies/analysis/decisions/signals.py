"""What could be learned before the choice: each lasting input exactly, and each survey's reading."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NoReturn

from ....models.base import Values
from ....reliability.decisions.alternatives import Alternative, Signal
from ...checks.case import Case
from ...errors import InputError, suggest
from ...loading.consistency import refuse_dotted_names
from ...loading.decisions import SurveyTable
from ...study.document import written_at
from ...study.scenario import Scenario
from ...study.study import Study
from ...study.validation import at
from ...units import to_si
from .costs import Lengths, term

# Where an input could be read, in the order in which to try.
Places = Sequence[tuple[Scenario, Lengths]]


def lasting_inputs(alternatives: Sequence[Alternative]) -> list[str]:
    """The random ones that any check or cost reads."""
    phases = [phase for each in alternatives for phase in each.phases]
    terms = [mode.margin for phase in phases for mode in phase.modes]
    terms += [phase.loss for phase in phases if phase.loss]
    every = [each.problem.inputs for each in (*terms, *(cost for own in alternatives for cost in own.costs))]
    return list(dict.fromkeys(name for inputs in every for name in inputs.names if name not in inputs.yearly))


def exactly(study: Study, path: str, places: Places) -> Signal | None:
    """None for a variable of the estimator's own, which is no input of the study."""
    place = _place(study, path, places)
    return place and _signal(path, *place)


def surveyed(study: Study, places: Places) -> dict[str, Signal]:
    tables: Mapping[str, SurveyTable] = study.options["surveys"] or {}
    signals = {}
    with at(study.origin):
        refuse_dotted_names("surveys", tables)
        for name, table in tables.items():
            path = table.measures.removeprefix("variables.")
            with at(f"surveys.{name}.measures"):
                section, lengths = _place(study, path, places) or _refuse(path, places[0][0].study)
            with at(f"surveys.{name}.std"):
                std = to_si(table.std, section.study.inputs[path].unit, difference=True)
                if std < 0:
                    raise InputError(f"must be 0 or more, not {std:g}.")
            signals[name] = _signal(path, section, lengths, std)
    return signals


def reading_warnings(signals: Mapping[str, Signal]) -> Iterator[str]:
    """`signals` are by the path that each reads."""
    for path, signal in signals.items():
        if signal.reading.lengths.keys() & set(signal.reading.problem.inputs.names):
            yield (
                f"{path} varies along the route, so its value of information is for one reading, at KP "
                f"{signal.reading.position / 1000:g}, where failure is likeliest. More would be worth more."
            )


def _read(path: str, case: Case) -> Values:
    return case[path]


def _signal(path: str, section: Scenario, lengths: Lengths, std: float = 0.0) -> Signal:
    return Signal(term(section, path, partial(_read, path), lengths), std)


def _is_lasting(study: Study, path: str) -> bool:
    sources = study.random_inputs(study.upstream([path]))
    return bool(sources.names) and not sources.yearly


def _place(study: Study, path: str, places: Places) -> tuple[Scenario, Lengths] | None:
    """One that has the input as the study writes it, if any does."""
    able = [place for place in places if _is_lasting(place[0].study, path)]
    written = written_at(study.document, path)
    same = (place for place in able if written_at(place[0].study.document, path) == written)
    return next(same, able[0] if able else None)


def _refuse(path: str, study: Study) -> NoReturn:
    if path not in study.inputs:
        lasting = (each for each in study.inputs if _is_lasting(study, each))
        raise InputError(f"{path[:80]} is not an input. {suggest(path, lasting)}")
    if study.random_inputs(study.upstream([path])).yearly:
        raise InputError(f"{path} is drawn afresh each year, so no survey can tell it. Name a lasting input.")
    raise InputError(f"{path} is fixed, so there is nothing to learn. Give it a distribution.")
