"""Force coefficients fitted to each cycle of a measured record, and their distributions."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...models.base import Array, ModelError
from ...models.coefficients.cycles import Cycle, split_cycles
from ...models.coefficients.fitting import METHODS, Method, fit_lift, fit_morison
from ..checks.presets.force_record import ForceRecord
from ..display.blocks import Block, Quantity, ReportSection, Table, Text
from ..display.result import Result
from ..errors import InputError
from ..study.validation import at

FEWEST_CYCLES, ENOUGH_CYCLES = 3, 10
# Where one peak force is this many times the other, noise or a small lag swamps the lesser coefficient.
DOMINANT = 4.0
POOR_FIT = 0.8


@dataclass(frozen=True)
class Fits:
    """One method's coefficients for each cycle, and the medians of the fit's quality."""

    coefficients: Mapping[str, Array]
    explained: float
    drag_over_inertia: float

    def moments(self) -> dict[str, tuple[float, float]]:
        return {
            name: (float(each.mean()), float(each.std(ddof=1))) for name, each in self.coefficients.items()
        }


@dataclass(frozen=True)
class CalibrateResult(Result):
    kind = "calibrate"
    method: Method
    methods: Mapping[Method, Fits] = field(repr=False)
    cycles: Sequence[Cycle] = field(repr=False)
    record: Mapping[str, Any]

    @property
    def distributions(self) -> dict[str, dict[str, Any]]:
        """The `[coefficients]` table of a study. A coefficient whose mean is not positive is left out."""
        return {
            name: {"distribution": "lognormal", "mean": float(f"{mean:.4g}"), "std": float(f"{std:.3g}")}
            for name, (mean, std) in self.methods[self.method].moments().items()
            if mean > 0
        }

    def fields(self) -> dict[str, Any]:
        methods = {
            method: {
                **{
                    name: {"mean": mean, "std": std, "values": fits.coefficients[name]}
                    for name, (mean, std) in fits.moments().items()
                },
                "explained": fits.explained,
            }
            for method, fits in self.methods.items()
        }
        cycles = [{"start": c.start, "period": c.period, "amplitude": c.amplitude} for c in self.cycles]
        return {
            "record": self.record,
            "method": self.method,
            "coefficients": self.distributions,
            "methods": methods,
            "cycles": cycles,
        }

    def sections(self) -> list[ReportSection]:
        rows = [
            (method, name, mean, std, fits.explained if name != "lift" else None)
            for method, fits in self.methods.items()
            for name, (mean, std) in fits.moments().items()
        ]
        columns = ", ".join(f"{role} from {header}" for role, header in self.record["columns"].items())
        low, high = self.record["keulegan_carpenter"]
        read = (
            f"Read {self.record['rows']:,} rows: {columns}. Fitted {len(self.cycles):,} cycles, with "
            f"Keulegan-Carpenter numbers of {low:.3g} to {high:.3g}, and left out {self.record['left_out']} "
            "as weak or broken by a gap."
        )
        source = f"{self.method} fit to {len(self.cycles)} measured cycles"
        lines = [
            f'{name} = {{ distribution = "lognormal", mean = {table["mean"]!r}, std = {table["std"]!r}, '
            f'source = "{source}" }}'
            for name, table in self.distributions.items()
        ]
        headers = ("method", "coefficient", "mean", "std", "variance explained")
        blocks: list[Block] = [
            Table("calibrate", "Over the cycles", headers, rows),
            Text(read),
            Text("The spread is that between cycles. It holds nothing for scale, roughness or another flow."),
            Text("\n".join(["[coefficients]", *lines]), "code"),
        ]
        return [ReportSection("Force coefficients", blocks)]

    def tables(self) -> list[Table]:
        """The cycles are too many for the terminal, and go only to `--out`."""
        return [*super().tables(), self._cycles_table()]

    def _cycles_table(self) -> Table:
        fitted = {
            f"{method} {name}": each
            for method, fits in self.methods.items()
            for name, each in fits.coefficients.items()
        }
        rows = [
            (
                Quantity(cycle.start, "s"),
                Quantity(cycle.period, "s"),
                Quantity(cycle.amplitude, "m/s"),
                *values,
            )
            for cycle, values in zip(self.cycles, np.transpose(list(fitted.values())).tolist(), strict=True)
        ]
        return Table("cycles", "", ("start", "period", "amplitude", *fitted), rows)


def calibration(
    record: ForceRecord, source: str, diameter: float, density: float, method: Method
) -> CalibrateResult:
    """Fits by every method, and distributions by `method`. `source` names the record in messages."""
    with at(source):
        try:
            cycles, left_out = split_cycles(record.time, record.velocity)
        except ModelError as error:
            raise InputError(f"{error}.") from None
        if len(cycles) < FEWEST_CYCLES:
            raise InputError(
                f"the velocity has {len(cycles)} whole, usable cycles, and a distribution needs at least "
                f"{FEWEST_CYCLES}. Give a longer record."
            )
        if np.ptp(record.force) == 0:
            raise InputError(
                "the force never changes. Check the column, or name another with --force-column."
            )
    methods = {each: _fit(record, cycles, diameter, density, each) for each in METHODS}
    numbers = [cycle.amplitude * cycle.period / diameter for cycle in cycles]
    summary = {
        "rows": len(record.time),
        "columns": record.columns,
        "left_out": left_out,
        "keulegan_carpenter": (min(numbers), max(numbers)),
    }
    warnings = (*record.notes, *_fit_warnings(methods[method], len(cycles)))
    return CalibrateResult(method, methods, cycles, summary, warnings=warnings)


def _fit(
    record: ForceRecord, cycles: Sequence[Cycle], diameter: float, density: float, method: Method
) -> Fits:
    fits = [fit_morison(cycle, record.force[cycle.rows], diameter, density, method) for cycle in cycles]
    coefficients = {"drag": [fit.drag for fit in fits], "inertia": [fit.inertia for fit in fits]}
    if record.lift is not None:
        coefficients["lift"] = [
            fit_lift(cycle, record.lift[cycle.rows], diameter, density, method) for cycle in cycles
        ]
    return Fits(
        {name: np.array(each) for name, each in coefficients.items()},
        float(np.median([fit.explained for fit in fits])),
        float(np.median([fit.drag_over_inertia for fit in fits])),
    )


def _fit_warnings(fits: Fits, count: int) -> Iterator[str]:
    if count < ENOUGH_CYCLES:
        yield f"with only {count} cycles, the spread is poorly known."
    if fits.explained < POOR_FIT:
        yield (
            f"Morison's equation explains only {max(fits.explained, 0):.0%} of the force's variance. "
            "Check for noise, and that the load cell was zeroed."
        )
    if not 1 / DOMINANT < fits.drag_over_inertia < DOMINANT:
        lesser, greater = ("drag", "inertia") if fits.drag_over_inertia < 1 else ("inertia", "drag")
        yield (
            f"{greater} dominates this record, so a small lag between the velocity and the force "
            f"would move the {lesser} coefficient a long way."
        )
    for name, (mean, _) in fits.moments().items():
        if mean <= 0:
            yield (
                f"the mean {name} coefficient is {mean:.3g}, so it gets no distribution. Check that "
                "force and velocity are positive the same way and in step, and that lift is upward."
            )
        elif mean > 10:
            yield f"a {name} coefficient of {mean:.3g} is not credible. Check the diameter and the units."
