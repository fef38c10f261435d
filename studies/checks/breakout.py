"""Breakout from a sandy bed, by Gao's wave-pipe-soil criterion."""

import numpy as np

from ...models.base import Values
from ...models.seabed import breakout as gao
from ..study.inputs import Derived
from ..study.keys import Number, Option
from .case import Case
from .check import Balance, Check
from .coating import ballast, least_ballast
from .shared.flow import bed_flow, bed_wave
from .shared.pipe import section
from .shared.restraints import leave_out_restraints
from .shared.soil import bed_weight, held_down, soil_unit_weight

OWN_KEYS = (
    Option(
        "section", gao.Section, "common where the pipe cannot roll; special where its ends are free", "common"
    ),
    Number("model_factor", "", "Multiplies the critical Froude number, for the criterion's own error", 1),
    Option("coating", str, "The layer that the coating design sizes; the outermost if left out"),
)


def breakout(case: Case) -> Balance:
    leave_out_restraints(case)
    weight, diameter, flow = bed_weight(case), section(case).diameter, bed_flow(case)
    velocity, unit_weight = flow.peak_speed, soil_unit_weight(case)
    kind, factor = case.option(case.own("section")), case[case.own("model_factor")]
    froude = gao.froude_number(velocity, diameter)
    critical = factor * gao.critical_froude_number(weight, diameter, unit_weight, kind)
    if case.explaining:
        keulegan_carpenter = velocity * bed_wave(case).period / diameter
        case.check_range(gao.KEULEGAN_CARPENTER_RANGE, keulegan_carpenter)
        case.check_range(gao.FROUDE_RANGE, froude)
        case.flag(
            f"a current across the pipe (not tested by {gao.SOURCE})", np.abs(flow.current_across) > 1e-9
        )
        case.flag(f"oblique waves (not tested by {gao.SOURCE})", np.abs(np.cos(flow.wave_angle)) > 1e-6)
        case.note("section", kind)
        case.note("peak_velocity", velocity, "m/s")
        case.note("keulegan_carpenter", keulegan_carpenter)
        case.note("froude_number", froude)
        case.note("critical_froude_number", critical)
        case.note(
            "required_weight", gao.required_weight(velocity / factor, diameter, unit_weight, kind), "N/m"
        )
    # The line's intercept would let a pipe that floats pass in small waves.
    balance = Balance(held_down(critical, weight / (unit_weight * np.square(diameter))), froude)
    if case.nominal and np.size(balance.margin) == 1:
        _design_coating(case)
    return balance


def _design_coating(case: Case) -> None:
    """Gao's procedure (eqs. 7 to 9): 1.1 times the coat that just meets the criterion."""
    sized = ballast(case, case.option(case.own("coating")), case.own("coating"))
    if not sized.is_coating:
        return
    path, inputs = sized.path, case.study.inputs
    held = {name: value for name, value in case.read.items() if not isinstance(inputs.get(name), Derived)}

    def margin(thickness: float) -> Values:
        return breakout(Case(case.study, case.spec, {**held, path: np.float64(thickness)})).margin

    least = least_ballast(margin, sized)
    case.note("least_coating", least, "m")
    case.note("design_coating", None if least is None else gao.COATING_FACTOR * least, "m")
    if least is None:
        case.warn(f"no value of {path} meets the criterion. Size a denser layer, named by the key coating.")


CHECKS = {
    "breakout": Check(
        breakout, "", "Waves break the pipe out of a sandy bed (Gao et al. 2006)", OWN_KEYS, exposed=True
    ),
}
