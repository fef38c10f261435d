"""A study under each of its options."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..study.scenario import Conditions, Route
from ..study.study import Study
from ..study.validation import at
from .conditions import is_set
from .consistency import refuse_dotted_names
from .decisions import OptionTable, option_settings
from .load import load, with_changes
from .route import own_settings, read_conditions

# The common samples are drawn where each check's own search has seen it fail.
_SEARCHING = {"analysis.method": "auto", "analysis.samples": None}


def read_options(study: Study, condition: str | None = None) -> dict[str, Conditions]:
    """By name, each in all its conditions or in the one that is named."""
    tables: Mapping[str, OptionTable] = study.options["options"] or {}
    with at(study.origin):
        if len(tables) < 2:
            raise InputError(
                "options: a comparison needs two or more, each a table such as [options.heavier] with what "
                "it sets. One that sets nothing is the study as it is written."
            )
        refuse_dotted_names("options", tables)
    options = {}
    for name, table in tables.items():
        with at(f"{study.origin}: options.{name}"):
            settings = option_settings(study.document, table)
        try:
            # Not loaded anew: any evidence stays that of the pipe as it is written.
            own = replace(with_changes(study, {**settings, **_SEARCHING}), overridden=study.overridden)
            conditions = read_conditions(own, condition, settings)
        except InputError as error:
            raise in_option(study, name, error) from None
        routes = [
            replace(route, warnings=(*route.warnings, *_unused(route, own, settings)))
            for route in conditions.routes
        ]
        options[name] = replace(conditions, routes=routes)
    if len({tuple(each.names) for each in options.values()}) > 1:
        raise InputError(f"{study.origin}: options: every option must have the same conditions.")
    return options


def searchable(conditions: Conditions) -> Conditions:
    """With the method that common samples need, whichever the study asks for."""
    if all(
        each.study.settings.method == "auto" and not each.study.settings.samples for each in conditions.routes
    ):
        return conditions
    only = conditions.names[0] if len(conditions.names) == 1 else None
    return read_conditions(load(conditions.study, _SEARCHING), only)


def in_option(study: Study, name: str, error: Exception) -> Exception:
    """The error, with the option's name after the file's."""
    text, place = str(error).replace(f"{study.origin}: ", "", 1), f"options.{name}"
    return type(error)(f"{study.origin}: {text if text.startswith(f'{place}.') else f'{place}: {text}'}")


def _unused(route: Route, loaded: Study, settings: Mapping[str, Any]) -> Iterator[str]:
    for path in (path for path in settings if is_set(path, own_settings(route.study, loaded))):
        yield f"{path}: the condition sets this, so the option's value is not used."
    for path in (path for path in loaded.overridden if is_set(path, settings)):
        yield f"{path}: the option sets this, so the value from --set is not used."
