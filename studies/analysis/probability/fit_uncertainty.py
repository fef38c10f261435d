"""What pf would be if the fitted inputs were known to be right."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ....reliability.running import Runner
from ...loading.scenarios import changed
from ...study.scenario import Route, Scenario
from .along import Results, each_section, whole_route


def without_fit_uncertainty(scenario: Scenario) -> Scenario:
    """The scenario itself where no input carries any."""
    study = scenario.study
    values = {f"{path}.uncertainty": False for path in study.given if f"{path}.fit.scale" in study.inputs}
    if (recorded := study.climate and study.climate.recorded) and recorded.keys.uncertainty:
        values["metocean.uncertainty"] = False
    return changed(scenario, values, circumstance="without the fit's uncertainty") if values else scenario


def with_comparison(
    route: Route, results: Sequence[Results], lengths: Mapping[str, float], runner: Runner
) -> list[Results]:
    """`results`, which are each section's and then the whole route's, with `without_fit_uncertainty`."""
    plain = list(map(without_fit_uncertainty, route.sections))
    if plain == list(route.sections):
        return list(results)
    fitted = each_section(plain, runner, with_life=False)
    fitted.append(whole_route(replace(route, sections=plain), fitted, lengths, runner))
    return [
        {name: replace(own[name], without_fit_uncertainty=other[name].estimate.thinned(0)) for name in own}
        for own, other in zip(results, fitted, strict=True)
    ]
