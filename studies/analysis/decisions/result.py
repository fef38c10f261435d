"""The result of `compare`."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ....reliability.decisions.batches import Amount
from ...display.blocks import Block, Cell, Interval, Probability, ReportSection, Table, Text
from ...display.result import Result
from ...loading.decisions import CostsTable
from ..probability.run_result import RunResult
from . import plots
from .candidate import Standing, Weighed, amount_fields
from .money import amount_cells, basis, in_currency, money


@dataclass(frozen=True)
class OptionResult:
    """`weighed` is from the common samples. The verdicts are those of its own `run`."""

    weighed: Weighed
    standing: Standing
    run: RunResult = field(repr=False)
    renewed: Sequence[str] = ()

    def to_dict(self) -> dict[str, Any]:
        standing = self.standing
        own = {name: amount_fields("pf", pf) for name, pf in self.weighed.pfs.items() if name}
        return {
            **self.weighed.to_dict(),
            "verdict": standing.verdict,
            "targets": standing.targets,
            "code": standing.code,
            "utilisation": standing.utilisation,
            **({"conditions": own} if own else {}),
            "run": self.run.fields(),
        }


@dataclass(frozen=True)
class BreakEven:
    """The best option is `below` under this cost of `failure`, and `above` over it."""

    failure: Amount
    below: str
    above: str


@dataclass(frozen=True)
class SurveyResult:
    measures: str
    cost: float
    before_cost: Amount

    @property
    def value(self) -> Amount:
        return self.before_cost + -self.cost

    @property
    def pays(self) -> bool | None:
        """None where the interval holds both answers."""
        low, high = self.value.interval
        return True if low > 0 else False if high <= 0 else None


@dataclass(frozen=True)
class CompareResult(Result):
    """`leading` is the best option that does not fail, and then those that cannot be told from it.

    `least` is the best whatever its verdict. In a report, `notes` stand beside it in place of warnings.
    """

    kind = "compare"
    title: str
    seed: int
    samples: int
    options: Mapping[str, OptionResult] = field(repr=False)
    leading: Sequence[str]
    least: str
    costs: CostsTable | None = field(repr=False)
    failure: float | None
    break_even: Sequence[BreakEven] = field(repr=False)
    information: Mapping[str, Amount] = field(repr=False)
    surveys: Mapping[str, SurveyResult] = field(repr=False)
    notes: tuple[str, ...] | None = field(default=None, kw_only=True, repr=False)

    @property
    def best(self) -> str | None:
        return self.leading[0] if len(self.leading) == 1 else None

    @property
    def _currency(self) -> str:
        return self.costs.currency if self.costs else ""

    @property
    def _has_conditions(self) -> bool:
        return None not in next(iter(self.options.values())).weighed.pfs

    @property
    def _measure(self) -> str:
        return "total" if self.costs else "pf over all the conditions" if self._has_conditions else "pf"

    @property
    def conclusion(self) -> str:
        choice = f"The best option is {self.best}, with the least {self._measure}"
        if self.best is None:
            names = f"{', '.join(self.leading[:-1])} and {self.leading[-1]}"
            choice = f"The options {names} cannot be told apart, and have the least {self._measure}"
        passed_over = " of those that do not fail" * (self.least not in self.leading)
        return " ".join([f"{choice}{passed_over}.", *self._reservations()])

    def _reservations(self) -> Iterator[str]:
        standings = {name: each.standing for name, each in self.options.items()}
        if all(each.verdict == "fails" for each in standings.values()):
            yield "No option meets the targets and the code."
        for name in (name for name in self.leading if standings[name].shortfall):
            yield f"The option {name} {standings[name].shortfall}."
        for name, each in self.options.items():
            others = (own.renewed for own in self.options.values())
            shared = set(each.renewed).intersection(*others)
            if paths := [path for path in each.renewed if path not in shared]:
                yield (
                    f"The option {name} gives {' and '.join(paths)} anew, so it is judged without the "
                    "evidence that others are judged with. To keep the evidence, change another input."
                )
        if self.least not in self.leading:
            shortfall = standings[self.least].shortfall
            yield f"The option {self.least} has a lower {self._measure}, but {shortfall}."

    def choice_warnings(self) -> Iterator[str]:
        yield from (text[0].lower() + text[1:] for text in self._reservations())
        failing = [name for name, each in self.options.items() if each.standing.verdict == "fails"]
        if failing and any(each.value for each in self.information.values()):
            yield (
                "the values of information take every option to be open, though a reading may not make "
                f"{' or '.join(failing)} meet the targets and the code."
            )

    def fields(self) -> dict[str, Any]:
        costs = self.costs and {**self.costs.model_dump(), "failure": self.failure}
        return {
            "seed": self.seed,
            "samples": self.samples,
            "costs": costs,
            "options": {name: each.to_dict() for name, each in self.options.items()},
            "best": self.best,
            "tied": [] if self.best else self.leading,
            "least": self.least,
            "conclusion": self.conclusion,
            "break_even": [
                {
                    "failure": each.failure.value,
                    "interval": each.failure.interval,
                    "below": each.below,
                    "above": each.above,
                }
                for each in self.break_even
            ],
            "information": {path: vars(each) for path, each in self.information.items()},
            "surveys": {
                name: {
                    "measures": each.measures,
                    **vars(each.value),
                    "cost": each.cost,
                    **amount_fields("before_cost", each.before_cost),
                    "pays": each.pays,
                }
                for name, each in self.surveys.items()
            },
        }

    def verdicts(self) -> Iterable[str | None]:
        """A report judges the study as it is written, and not its options."""
        return [self.options[name].standing.verdict for name in self.leading] if self.notes is None else ()

    def sections(self) -> list[ReportSection]:
        weighed = {name: each.weighed for name, each in self.options.items()}
        failing = [name for name, each in self.options.items() if each.standing.verdict == "fails"]
        blocks: list[Block] = [self._table(), Text(self.conclusion), *self._by_condition()]
        if self.failure:
            corners = [each.failure.value for each in self.break_even]
            blocks += [
                plots.totals(weighed, failing, self.failure, corners, self._currency),
                self._break_even(),
            ]
        else:
            blocks.append(plots.probabilities(weighed, failing))
        told = {text.lower() for text in self._reservations()}
        blocks += [Text(note, "warning") for note in self.notes or () if note.lower() not in told]
        learning = [ReportSection("What is worth finding out", self._learning())] if self.information else []
        return [ReportSection("The options", blocks), *learning]

    def _table(self) -> Table:
        rows = []
        for name, each in self.options.items():
            weighed, standing = each.weighed, each.standing
            row: dict[str, Cell] = {
                "option": name,
                "pf": Probability(weighed.pf.value),
                "pf, 95%": Interval(*weighed.pf.interval),
                "lifetime pf": Probability(weighed.lifetime_pf.value) if weighed.lifetime_pf else None,
                "targets": standing.targets,
                "utilisation": standing.utilisation and round(standing.utilisation, 3),
                "code": standing.code,
            }
            if self.costs:
                row |= amount_cells("cost", weighed.cost) | amount_cells("risk", weighed.risk)
                row |= amount_cells("total", weighed.total)
            rows.append(row)
        columns = [column for column in rows[0] if any(row[column] is not None for row in rows)]
        caption = (
            "pf is of any check failing anywhere"
            + ", in the condition where it is highest" * self._has_conditions
        )
        priced = f" {basis(self.costs, self.failure)}" if self.costs and self.failure else ""
        return Table(
            "compare", f"{caption}.{priced}", columns, [[row[each] for each in columns] for row in rows]
        )

    def _by_condition(self) -> Iterator[Table]:
        if rows := [
            (name, condition, Probability(pf.value), Interval(*pf.interval))
            for name, each in self.options.items()
            for condition, pf in each.weighed.pfs.items()
            if condition
        ]:
            caption = "Each condition's pf: for its exposure, or with none, for a year."
            yield Table("compare-conditions", caption, ("option", "condition", "pf", "95% interval"), rows)

    def _break_even(self) -> Block:
        if not self.break_even:
            return Text("No cost of failure would change the choice.")
        rows = [
            (each.failure.value, Interval(*each.failure.interval), each.below, each.above)
            for each in self.break_even
        ]
        caption = (
            "The costs of failure at which the choice would change. The study's is "
            f"{money(self.failure or 0.0, self._currency)}."
        )
        return Table(
            "break-even", caption, ("cost of failure", "95% interval", "best below", "best above"), rows
        )

    def _learning(self) -> list[Block]:
        unit = in_currency(self._currency)
        caption = f"The expected saving{unit} from knowing one input exactly before the choice."
        exact = [(path, each.value, Interval(*each.interval)) for path, each in self.information.items()]
        blocks: list[Block] = [Table("information", caption, ("input", "value", "95% interval"), exact)]
        answers = {True: "yes", False: "no", None: "undecided"}
        if rows := [
            (
                name,
                each.measures,
                each.before_cost.value,
                each.cost,
                each.value.value,
                Interval(*each.value.interval),
                answers[each.pays],
            )
            for name, each in self.surveys.items()
        ]:
            columns = ("survey", "measures", "saving", "cost", "net value", "95% interval", "pays")
            blocks.append(Table("surveys", f"The same for each survey on its own{unit}.", columns, rows))
        surveys = {name: each.value for name, each in self.surveys.items()}
        return [*blocks, plots.information(self.information, surveys, self._currency)]
