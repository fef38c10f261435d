"""Sums of money in sentences and tables."""

from ....reliability.decisions.batches import Amount
from ...display.blocks import Cell, Interval
from ...display.cells import number
from ...loading.decisions import CostsTable


def money(value: float, currency: str = "") -> str:
    """
    >>> money(286_812.3, "EUR"), money(1e7), money(0.25)
    ('286,800 EUR', '10,000,000', '0.25')
    """
    text = f"{float(f'{value:.4g}'):,.0f}" if 1000 <= abs(value) < 1e12 else number(value, 4)
    return f"{text} {currency}".strip()


def in_currency(currency: str) -> str:
    return f" in {currency}" * bool(currency)


def basis(costs: CostsTable, failure: float) -> str:
    rate = float(costs.discount_rate)
    discounted = f"discounted at {100 * rate:g}% a year" if rate else "not discounted"
    return f"The risk is of a failure that costs {money(failure, costs.currency)}, {discounted}."


def amount_cells(name: str, amount: Amount | None) -> dict[str, Cell]:
    """One that is exact has no interval."""
    sampled = amount and amount.interval[0] < amount.interval[1]
    return {
        name: amount.value if amount else None,
        f"{name}, 95%": Interval(*amount.interval) if amount and sampled else None,
    }
