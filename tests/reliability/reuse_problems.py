"""Studies with known answers in which samples fitted to one problem miss a failure region of the next.

Each is a function of the seed that gives a result's JSON, with the true pf.
"""

import math
import tempfile
import warnings
from functools import partial
from pathlib import Path

from scipy import special

import bedfast
from tests.reliability.problems import averaged, either, in_ball, tail

NORMAL = {"distribution": "normal", "mean": 0, "std": 1}
YEARLY = {**NORMAL, "yearly": True}


def many(name, count, each=NORMAL):
    return {f"{name}{index}": each for index in range(count)}


def blend(name, count):
    """A standard normal variable that no one input can move far."""
    return f"({' + '.join(many(name, count))}) / {math.sqrt(count)}"


def over(years, pf):
    return -math.expm1(years * math.log1p(-pf))


def solved(command, margins, variables, seed, *arguments, tables=None, jobs=1, **options):
    checks = {f"c{index}": {"margin": margin} for index, margin in enumerate(margins)}
    study = {"variables": variables, "checks": checks, **(tables or {})}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", bedfast.BedfastWarning)
        return command(study, *arguments, seed=seed, jobs=jobs, **options).to_dict()


def whole(result):
    return result.get("system") or result["checks"]["c0"]


def life(margins, variables, years, seed, **options):
    tables = {"analysis": {"design_life": years}}
    return whole(solved(bedfast.run, margins, variables, seed, tables=tables, **options))["lifetime"]


def route(margins, variables, rows, seed, years=None, lengths=None, **options):
    """`rows` are each section's a and b."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "route.csv"
        file.write_text("kp,depth,a,b\n" + "".join(f"{kp},30,{a},{b}\n" for kp, (a, b) in enumerate(rows)))
        tables = {
            "route": {"file": str(file), "correlation_lengths": lengths or {}},
            "analysis": {"design_life": years} if years else {},
        }
        variables = {"a": 0, "b": 0, **variables}
        return solved(bedfast.run, margins, variables, seed, tables=tables, **options)


def second_section(margins, variables, rows, seed, **options):
    return whole(route(margins, variables, rows, seed, **options)["sections"][1])


def whole_route(margins, variables, rows, seed, **options):
    result = whole(route(margins, variables, rows, seed, **options))
    return result.get("lifetime", result)


def last_value(margins, variables, between, seed, years=None):
    tables = {"analysis": {"design_life": years}} if years else {}
    result = solved(
        bedfast.sweep, margins, {"t": 0, **variables}, seed, "t", between, tables=tables, points=3
    )
    return whole(result["points"][-1])["lifetime"] if years else whole(result["points"][-1])


def horizon(margin, variables, first, second, seed, **tables):
    """Two events, each of a second in a century, which as good as never meet."""
    events = {"first": {"duration": 1, "set": first}, "second": {"duration": 1, "set": second}}
    tables["confluence"] = {"horizon": "100 year", "events": events}
    result = solved(bedfast.confluence, [margin], variables, seed, tables=tables)
    converged = all(each["converged"] for each in result["combinations"] if len(each["events"]) == 1)
    return {"pf": result["horizon_pf"], "interval": result["interval"], "converged": converged}


def bent_life(years):
    """A smooth boundary that turns from the lasting input to the yearly one."""
    limit = math.exp(4.5)

    def given(x):
        room = limit - math.exp(x)
        return -math.expm1(years * special.log_ndtr(math.log(room) + 1.0)) if room > 0 else 1.0

    return averaged(given, high=4.5) + tail(4.5)


X, Y = {"x": NORMAL}, blend("y", 16)
WIDE, STORMS = X | many("y", 16), X | many("y", 9, YEARLY)
STORM = X | {"s": YEARLY}
CORNER = "maximum(b - y0, b - y1, b - y2)"
BALL = "sqrt((y0 - 2.5)**2 + (y1 - 2.5)**2 + y2**2) - b"
BOWL = "b - y0 - 0.15 * y1**2"

REUSED = {
    "lifetime: a yearly mode with 0.2% of a year, 1,000 years": (
        partial(life, ["minimum(4.75 - x, 5.9 - s)"], STORM, 1000),
        either(tail(4.75), over(1000, tail(5.9))),
    ),
    "lifetime: a masked mode in 9 yearly inputs, 100 years": (
        partial(life, [f"minimum(4 - x, 100 * (4.9 - {blend('y', 9)}))"], STORMS, 100),
        either(tail(4), over(100, tail(4.9))),
    ),
    "lifetime: a narrow yearly band, 50 years": (
        partial(life, ["minimum(4 - x, 50 * (abs(s - 4.3) - 0.01))"], STORM, 50),
        either(tail(4), over(50, tail(4.29) - tail(4.31))),
    ),
    "lifetime: one curved boundary, 500 years": (
        partial(life, [f"{math.exp(4.5)} - exp(x) - exp(s - 1)"], STORM, 500),
        bent_life(500),
    ),
    "lifetime: a year that is counted, 1,000 years": (
        partial(life, ["minimum(2.5 - x, 4.5 - s)"], STORM, 1000),
        either(tail(2.5), over(1000, tail(4.5))),
    ),
    "section: a second mode in 16 other inputs": (
        partial(second_section, [f"minimum(a - x, 2 * (b - {Y}))"], WIDE, [(6, 9), (6.05, 5.5)]),
        either(tail(6.05), tail(5.5)),
    ),
    "section: a masked corner": (
        partial(second_section, [f"minimum(a - x, 100 * {CORNER})"], X | many("y", 3), [(5, 9), (5.05, 2.3)]),
        either(tail(5.05), tail(2.3) ** 3),
    ),
    "section: a small ball": (
        partial(second_section, [f"minimum(a - x, 9 * ({BALL}))"], X | many("y", 3), [(4.4, 0), (4.45, 0.3)]),
        either(tail(4.45), in_ball(3, 2.5 * math.sqrt(2), 0.3)),
    ),
    "section: a cliff that gives no slope": (
        partial(second_section, [f"where({Y} > b, -1, a - x)"], WIDE, [(5.5, 99), (5.55, 5.4)]),
        either(tail(5.55), tail(5.4)),
    ),
    "route: the last of 300 sections fails in its own way": (
        partial(whole_route, ["minimum(a - x, b - s)"], STORM, [(4, 9)] * 299 + [(9, 4.01)]),
        either(tail(4), tail(4.01)),
    ),
    "route: a section with 0.08% of a year, 1,000 years": (
        partial(whole_route, ["minimum(a - x, b - s)"], STORM, [(4, 9), (9, 5.45)], years=1000),
        either(tail(4), over(1000, tail(5.45))),
    ),
    "route: a minor mode that 200 sections have apart": (
        partial(
            whole_route, ["minimum(a - x, b - s)"], STORM, [(4, 9)] + [(4.01, 5.1)] * 200, lengths={"s": 1}
        ),
        either(tail(4), over(200, tail(5.1))),
    ),
    "design value: a mode that appears abruptly": (
        partial(last_value, [f"minimum(6 + t - x, 2 * (where(t > 0.07, 5.7, 20) - {Y}))"], WIDE, (0, 0.1)),
        either(tail(6.1), tail(5.7)),
    ),
    "design value: a curved second region": (
        partial(
            last_value,
            [f"minimum(5.5 - x, 30 * ({BOWL.replace('b', '(16 - 10 * t)')}))"],
            X | many("y", 2),
            (0, 1),
        ),
        either(tail(5.5), averaged(lambda y: tail(6 - 0.15 * y * y))),
    ),
    "design value: a yearly mode appears, 100 years": (
        partial(
            last_value, [f"minimum(4.5 - x, 5 * (9 - t - {blend('y', 9)}))"], STORMS, (0, 3.7), years=100
        ),
        either(tail(4.5), over(100, tail(5.3))),
    ),
    "system: a second check wakes at the next section": (
        partial(second_section, ["a - x", f"1000 * (b - {Y})"], WIDE, [(6, 9), (6.05, 5.8)]),
        either(tail(6.05), tail(5.8)),
    ),
    "system: a yearly check with 1% of a year, 100 years": (
        partial(life, ["4.5 - x", f"1000 * (5.4 - {blend('y', 9)})"], STORMS, 100),
        either(tail(4.5), over(100, tail(5.4))),
    ),
    "event case: each event has its own mode": (
        partial(
            horizon, f"minimum(a - x, 1000 * (b - {Y}))", {"a": 7, "b": 9, **WIDE}, {"a": 5.5}, {"b": 5.4}
        ),
        either(tail(5.5), tail(5.4)),
    ),
    "event case: a mode in correlated inputs": (
        partial(
            horizon,
            f"minimum(a - x, 1000 * (b - {blend('y', 4)}))",
            {"a": 7, "b": 9, **X, **many("y", 4)},
            {"a": 5.5},
            {"b": 5.4, "x": NORMAL | {"mean": -3}},
            correlations=[{"between": ["x", "y0"], "value": -0.8}],
        ),
        either(tail(5.5), tail(5.4)),
    ),
}
