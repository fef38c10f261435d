"""The direction of a wave or a current that takes the place of the climate's own."""

from collections.abc import Set
from functools import partial

from ...study.inputs import Derived, Input
from ...study.study import Study
from .inputs import CURRENT_ANGLE, FROM_BEARING, HEADING, HEIGHT, SPEED, angle_giving


def square_on(study: Study, replaced: Set[str]) -> dict[str, Input]:
    """The climate's directions hold only for its own values. Others act square on, unless they bring one.

    Its current's angle lets just the table's flow cross the pipe, and would cancel any other speed.
    """
    if study.climate is None:
        return {}
    of_climate = {FROM_BEARING, CURRENT_ANGLE} & (study.inputs.keys() - {*study.given, *replaced})
    inputs: dict[str, Input] = {}
    if SPEED in replaced and CURRENT_ANGLE in of_climate and SPEED in study.upstream([CURRENT_ANGLE]):
        angle = partial(angle_giving, None)
        inputs[CURRENT_ANGLE] = Derived(("waves.angle",), angle, unit="degree", description="square on")
    if replaced & {HEIGHT, "waves.height"} and FROM_BEARING in of_climate:
        inputs[FROM_BEARING] = Derived(
            (HEADING,), lambda values: values[HEADING] + 90, unit="degree", description="square on"
        )
    return inputs
