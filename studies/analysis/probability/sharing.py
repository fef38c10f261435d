"""Which inputs are shared along a route, and which vary along it."""

from collections.abc import Iterator, Mapping

import numpy as np

from ....reliability.running import Runner
from ...errors import InputError, suggest
from ...loading.events import read_events
from ...loading.evidence import flattened
from ...metocean.associated import height_for
from ...study.document import written_at
from ...study.scenario import Route
from ...study.validation import at
from ...units import to_si
from ..limit_states import limit_states


def correlation_lengths(route: Route, runner: Runner) -> dict[str, float]:
    """In metres, by the path of each random input that varies along the route."""
    study = route.study
    if not study.options["route.correlation_lengths"]:
        return {}
    random = random_paths(route, runner)
    if study.options["confluence"]:
        # An input may be random only in an event.
        random += [
            path for effect in read_events(study).effects.values() for path in (*effect.sets, *effect.adds)
        ]
    lengths, periods = {}, _associated_periods(route)
    for given, written in flattened(study.options["route.correlation_lengths"]):
        if given in periods:
            continue
        # Of an input fitted to data the year's own draw varies, and the fit's uncertainty stays shared.
        path = f"{given}.fitted" if f"{given}.fitted" in random else given
        with at(f"{study.origin}: route.correlation_lengths: {given}"):
            if path not in random:
                raise InputError(f"no check has a random input of that name. {suggest(path, random)}")
            if isinstance(written, bool) or not isinstance(written, int | float | str):
                raise InputError('must be a length, such as "500 m".')
            lengths[path] = to_si(written, "m")
            if not lengths[path] > 0:
                raise InputError("must be above 0. Leave it out to share the input along the whole route.")
    for (first, second), value in study.correlations.items():
        if value and lengths.get(first) != lengths.get(second):
            raise InputError(
                f"{study.origin}: route.correlation_lengths: {first} and {second} are correlated, so they "
                "must vary together. Give both the same length, or neither."
            )
    return lengths


def random_paths(route: Route, runner: Runner) -> list[str]:
    problems = (
        each for section in route.sections for each in limit_states(section, runner).problems.values()
    )
    return list(dict.fromkeys(name for problem in problems for name in problem.inputs.names))


def _associated_periods(route: Route) -> list[str]:
    """The periods given a correlation length which follow their height, and so have no draw of their own."""
    study = route.study
    paths = (path for path, _ in flattened(study.options["route.correlation_lengths"] or {}))
    tabulated = (
        path for path in paths if written_at(study.document, f"{path.removesuffix('.fitted')}.return_values")
    )
    return [path for path in tabulated if height_for(study.document, path.removesuffix(".fitted"))]


def length_warnings(route: Route, lengths: Mapping[str, float]) -> Iterator[str]:
    for path in _associated_periods(route):
        yield f"route.correlation_lengths: {path} follows its wave height, so its own length is not used."
    # A section is one point of the field, so weak spots between sections that are far apart go uncounted.
    gaps = 1000 * np.diff([section.kp or 0.0 for section in route.sections])
    for path, length in lengths.items():
        if gaps.size and np.median(gaps) > length * 1.001:
            yield (
                f"the sections are about {np.median(gaps):.3g} m apart, more than the correlation length "
                f"of {path} ({length:g} m). Weak spots between them are not counted, so the whole route's "
                "pf is too low: add sections."
            )
