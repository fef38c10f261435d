"""The ways in which a physical number can be written."""

from dataclasses import replace
from importlib import import_module
from typing import Any

from pydantic import Field

from ..errors import InputError, suggest
from ..study.formula import parse
from ..study.inputs import Derived, Fixed, Form, Input, Reading
from ..study.validation import at, validate

# The key that marks a form, and where its class lives. Some forms bring heavy libraries, so each is
# imported only when a study uses it.
FORMS = {
    "preset": ("..checks.presets.form", "PresetForm"),
    "record": ("..metocean.forms", "RecordForm"),
    "return_values": ("..metocean.forms", "ReturnValuesForm"),
    "distribution": ("..study.distributions", "DistributionForm"),
    "expression": (".forms", "ExpressionForm"),
    "value": (".forms", "ValueForm"),
}


class ValueForm(Form):
    """A fixed value, with its source."""

    value: float | str = Field(description="A number in SI, or text with a unit")

    def resolve(self, reading: Reading) -> dict[str, Input]:
        description = self.value if isinstance(self.value, str) else ""
        return {reading.key.path: Fixed(reading.number(self.value), description=description)}


class ExpressionForm(Form):
    """A formula of other inputs, in SI. It changes yearly when any of them does."""

    expression: str = Field(description="The formula")

    def resolve(self, reading: Reading) -> dict[str, Input]:
        formula = parse(self.expression)
        if not formula.names:
            return {reading.key.path: Fixed(float(formula({})), description=self.expression)}
        return {reading.key.path: Derived(formula.names, formula, description=self.expression)}


def form_class(marker: str) -> type[Form]:
    module, name = FORMS[marker]
    form: type[Form] = getattr(import_module(module, __package__), name)
    return form


def read_input(written: Any, reading: Reading) -> dict[str, Input]:
    """The input that `written` describes, and any that it brings with it."""
    path = reading.key.path
    with at(path):
        form = _form(written, path)
        inputs = form.resolve(reading)
        own = inputs[path]
        if isinstance(own, Fixed) and reading.key.excludes(own.value):
            percent = reading.key.unit == "" and reading.key.high == 1 < own.value <= 100
            hint = f' For a percentage write "{own.value:g} %".' * percent
            raise InputError(f"must be {reading.key.range_text}, not {own.value:g}.{hint}")
    return {**inputs, path: replace(own, unit=reading.unit or "", source=form.source or own.source)}


def _form(written: Any, path: str) -> Form:
    if isinstance(written, dict):
        marker = next((marker for marker in FORMS if marker in written), None)
        if marker is None:
            hint = next(filter(None, (suggest(key, FORMS, listed=True) for key in written)), "")
            keys = ", ".join(key[:40] for key in list(written)[:10]) or "nothing"
            raise InputError(f"a table here needs one of the keys {', '.join(FORMS)}; it has {keys}. {hint}")
        return validate(form_class(marker), written, path)
    if isinstance(written, bool) or not isinstance(written, int | float | str):
        raise InputError(f'must be a number, a quantity such as "16 in", or a table, not {written!r:.60}.')
    return ValueForm.model_construct(value=written)
