"""The study file's tables as pydantic models, built from the keys that the checks declare."""

from collections.abc import Iterable
from functools import cache
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, create_model

from ..checks.check import Check
from ..study.inputs import Correlation, Table
from ..study.keys import Key, Number
from .keys import study_keys

METHODS = ("auto", "mc", "lhs", "qmc", "form", "sorm", "is", "subset")
# Marks a physical number in the JSON Schema, where it is replaced by the forms of an input.
INPUT_MARK = "physical number"
MOST_INPUTS = 1000
MOST_CHECKS = 100
MOST_LAYERS = 50

LAYER_KEYS = (
    Number("thickness", "m", "The layer's thickness"),
    Number("density", "kg/m^3", "The layer's density"),
    Number("absorption", "", 'The water that it takes up, as a share of its own mass, such as "3 %"', high=1),
    Number("cutback", "m", "How far short of each end of a joint it stops"),
    Number("infill_density", "kg/m^3", "The density of what fills the cutback; sea water's if left out"),
)
_REQUIRED_OF_A_LAYER = ("thickness", "density")

# TOML reads 1e7 as a float.
Whole = Annotated[int, BeforeValidator(lambda x: int(x) if isinstance(x, float) and x.is_integer() else x)]
Probability = Annotated[float, Field(gt=0, lt=1)]


class Targets(Table):
    target: Probability | None = Field(None, description="The largest acceptable pf")
    lifetime_target: Probability | None = Field(None, description="The same over analysis.design_life")


class CheckTable(Targets):
    mode: str | None = Field(None, description="The failure mode, where the check's own name is not one")


class FormulaTable(Targets):
    margin: str = Field(description="A formula that is negative at failure")


class Analysis(Table):
    method: Literal[METHODS] = Field("auto", description="The estimator")  # type: ignore[valid-type]
    cov: float = Field(0.05, gt=0, lt=1, description="Stop at this coefficient of variation of pf")
    costly_cov: float | None = Field(
        None, gt=0, lt=1, description="A larger cov at which a check that simulates storms may stop"
    )
    samples: Whole | None = Field(None, ge=1, description="Draw exactly this many samples")
    budget: Whole = Field(100_000_000, ge=1, description="Stop at this many evaluations, even short of cov")
    seed: Whole = Field(0, ge=0, description="One seed gives the same digits on any number of workers")
    design_life: Whole | None = Field(None, ge=1, le=1000, description="Years, for the lifetime probability")


def _field(key: Key, *, required: bool = False) -> tuple[Any, Any]:
    # Fields go by alias, since a key such as "schema" would shadow one of pydantic's own names.
    alias = key.path.rpartition(".")[2]
    if isinstance(key, Number):
        default = None if callable(key.default) else key.default
        extra: dict[str, Any] = {INPUT_MARK: {"unit": key.unit, "range": key.range_text, "default": default}}
        return Any, Field(
            ... if required else None, alias=alias, description=key.doc, json_schema_extra=extra
        )
    return key.kind, Field(key.default, alias=alias, description=key.doc)


def _table(
    name: str, keys: Iterable[Key], base: type[Table] = Table, depth: int = 0, **fields: Any
) -> type[Table]:
    """A model of `keys`, with a nested one for each further part of their paths."""
    nested: dict[str, list[Key]] = {}
    for key in keys:
        parts = key.path.split(".")[depth:]
        if len(parts) == 1:
            fields[f"{parts[0]}_"] = _field(key)
        else:
            nested.setdefault(parts[0], []).append(key)
    for part, members in nested.items():
        own = {"layers": _layers_field()} if (depth, part) == (0, "pipe") else {}
        table = _table(f"{name}_{part}", members, Table, depth + 1, **own)
        fields[f"{part}_"] = (table, Field(None, alias=part))
    return create_model(name, __base__=base, **fields)


def _layers_field() -> tuple[Any, Any]:
    fields: dict[str, Any] = {
        f"{key.path}_": _field(key, required=key.path in _REQUIRED_OF_A_LAYER) for key in LAYER_KEYS
    }
    name = (
        str,
        Field(min_length=1, description="The layer's name in paths such as pipe.layers.NAME.thickness"),
    )
    layer: Any = create_model("layer", __base__=Table, name=name, **fields)
    return list[layer], Field(
        [], max_length=MOST_LAYERS, description="The wall and its coatings, from the inside out"
    )


@cache
def study_model() -> type[Table]:
    return _table(
        "study",
        study_keys().values(),
        title=(str, Field("", description="The study's name in the report")),
        format=(Literal[1], Field(1, description="The version of the study file's format")),
        variables=(dict[str, Any], Field({}, max_length=MOST_INPUTS, description="The user's own inputs")),
        correlations=(list[Correlation], Field([], description="Correlated pairs of inputs")),
        checks=(
            dict[str, dict[str, Any]],
            Field({}, max_length=MOST_CHECKS, description="The failure modes"),
        ),
        system=(
            Targets,
            Field({}, validate_default=True, description="Targets for any of the checks failing"),
        ),
        analysis=(Analysis, Field({}, validate_default=True, description="How probabilities are estimated")),
    )


@cache
def check_model(mode: str, check: Check) -> type[Table]:
    return _table(f"check_{mode}", check.keys, CheckTable)


def validated_at(table: Table, path: str) -> Any:
    """The validated value at `path` below a model built here, or None where its table is absent."""
    node: Any = table
    for part in path.split("."):
        node = getattr(node, f"{part}_", None)
    return node
