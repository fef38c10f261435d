"""Users' formulas, parsed into steps on a stack. Nothing is ever passed to `eval`.

Python's own parser would refuse a variable named `yield` or `lambda`, and overflows on a long sum.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any, NamedTuple, NoReturn

import numpy as np

from ...models.base import Values
from ..errors import InputError, suggest

LONGEST_FORMULA = 20_000
DEEPEST_NESTING = 100
LARGEST_EXPONENT = 1000


class Operation(NamedTuple):
    function: Callable[..., Any]
    arguments: int


def _comparison(test: np.ufunc) -> Callable[..., Any]:
    """1 or 0, except that NaN stays NaN: a test must not turn an undefined value into a safe one."""
    return lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, test(a, b))


def _where(condition: Values, chosen: Values, otherwise: Values) -> Values:
    return np.where(np.isnan(condition), np.nan, np.where(condition != 0, chosen, otherwise))


FUNCTIONS: dict[str, Operation] = {
    **{
        name: Operation(getattr(np, name), 1)
        for name in ("sqrt", "exp", "log", "sin", "cos", "tan", "tanh", "abs")
    },
    "minimum": Operation(lambda *terms: reduce(np.minimum, terms), 2),
    "maximum": Operation(lambda *terms: reduce(np.maximum, terms), 2),
    "where": Operation(_where, 3),
}
_TESTS = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
}
_SUMS = {"+": np.add, "-": np.subtract}
_PRODUCTS = {"*": np.multiply, "/": np.divide}
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|(?P<name>[^\W\d]\w*(?:\.\w+)*)|\*\*|[<>=!]=|\S"
)

Step = float | str | Operation


@dataclass(frozen=True)
class Formula:
    """Called with the values of `names`.

    >>> float(parse("2 * pipe.size ** 2 - 1")({"pipe.size": 3.0}))
    17.0
    """

    text: str
    steps: tuple[Step, ...]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(step for step in self.steps if isinstance(step, str)))

    @property
    def angles(self) -> set[str]:
        """The names that reach sin, cos or tan with no factor that could turn degrees into radians.

        >>> parse("sin(a / 2 - b) + cos(c * pi / 180)").angles == {"a", "b"}
        True
        """
        angles: set[str] = set()
        stack: list[float | set[str]] = []
        for step in self.steps:
            if not isinstance(step, Operation):
                stack.append({step} if isinstance(step, str) else step)
                continue
            terms = stack[-step.arguments :]
            names = {name for term in terms if isinstance(term, set) for name in term}
            if step.function in (np.sin, np.cos, np.tan):
                angles |= names
            multiple = step.function in _PRODUCTS.values() and any(term in (0.5, 2, 3, 4) for term in terms)
            kept = multiple or step.function in (np.add, np.subtract, np.negative, np.abs)
            stack[-step.arguments :] = [names if kept else set()]
        return angles

    def __call__(self, values: Mapping[str, Values]) -> Values:
        stack: list[Values] = []
        with np.errstate(all="ignore"):
            for step in self.steps:
                if isinstance(step, Operation):
                    stack[-step.arguments :] = [step.function(*stack[-step.arguments :])]
                else:
                    stack.append(values[step] if isinstance(step, str) else step)
        return stack[0]


def parse(text: str) -> Formula:
    if len(text) > LONGEST_FORMULA:
        raise InputError(
            f"the formula is longer than {LONGEST_FORMULA:,} characters. Split it into [variables]."
        )
    parser = _Parser(text.replace("−", "-"))
    parser.comparison(0)
    if parser.peek():
        parser.unexpected("an operator")
    return Formula(text, tuple(parser.steps))


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = list(_TOKEN.finditer(text))[::-1]
        self.steps: list[Step] = []

    def peek(self) -> str:
        return self.tokens[-1][0] if self.tokens else ""

    def take(self) -> str:
        return self.tokens.pop()[0]

    def fail(self, message: str) -> NoReturn:
        at = self.tokens[-1].start() if self.tokens else len(self.text)
        raise InputError(
            f'in the formula at character {at + 1} ("{self.text[max(at - 20, 0) : at + 20]}"), {message}'
        )

    def unexpected(self, wanted: str) -> NoReturn:
        if self.peek() == "^":
            self.fail("^ is not a power. Write **.")
        before = self.text[: self.tokens[-1].start()].rstrip() if self.tokens else ""
        if before[-1:].isdigit() and re.match(r"[^\W\d]|[°%'\"]", self.peek()):
            self.fail(
                f"{wanted} must come next, not {self.peek()[:20]!r}. A number in a formula is in SI: put one "
                "with a unit in [variables]."
            )
        self.fail(f"{wanted} must come next, not {repr(self.peek()[:20]) if self.tokens else 'the end'}.")

    def close(self) -> None:
        if self.peek() != ")":
            self.unexpected("a closing bracket")
        self.take()

    def comparison(self, depth: int) -> None:
        self.sum(depth)
        if self.peek() in _TESTS:
            test = _comparison(_TESTS[self.take()])
            self.sum(depth)
            self.apply(Operation(test, 2))
            if self.peek() in _TESTS:
                self.fail("comparisons cannot be chained. Write (a < b) * (b < c).")

    def sum(self, depth: int) -> None:
        self.product(depth)
        while self.peek() in _SUMS:
            operation = Operation(_SUMS[self.take()], 2)
            self.product(depth)
            self.apply(operation)

    def product(self, depth: int) -> None:
        self.signed(depth)
        while self.peek() in _PRODUCTS:
            operation = Operation(_PRODUCTS[self.take()], 2)
            self.signed(depth)
            self.apply(operation)

    def signed(self, depth: int) -> None:
        if depth > DEEPEST_NESTING:
            self.fail(f"it nests more than {DEEPEST_NESTING} deep. Split it into [variables].")
        if self.peek() in _SUMS:
            negative = self.take() == "-"
            self.signed(depth + 1)
            if negative:
                self.apply(Operation(np.negative, 1))
            return
        self.atom(depth)
        if self.peek() == "**":
            self.take()
            self.signed(depth + 1)
            if isinstance(exponent := self.steps[-1], float) and abs(exponent) > LARGEST_EXPONENT:
                self.fail(
                    f"the power {exponent:g} is beyond the limit of {LARGEST_EXPONENT}. Check the formula."
                )
            self.apply(Operation(np.power, 2))

    def atom(self, depth: int) -> None:
        kind = self.tokens[-1].lastgroup if self.tokens else None
        if self.peek() == "(":
            self.take()
            self.comparison(depth + 1)
            self.close()
        elif kind == "number":
            self.constant(float(self.take()))
        elif kind == "name":
            name = self.take()
            if self.peek() == "(":
                self.call(name, depth + 1)
            else:
                self.steps.append(np.pi if name == "pi" else name)
        else:
            self.unexpected("a number, a name or a bracket")

    def call(self, name: str, depth: int) -> None:
        if name not in FUNCTIONS:
            nearest = {"min": "minimum", "max": "maximum", "ln": "log", "if": "where"}.get(name, name)
            self.fail(f"{name[:40]} is not a function that a formula may call. {suggest(nearest, FUNCTIONS)}")
        count = 0
        while not count or self.peek() == ",":
            self.take()
            self.comparison(depth)
            count += 1
        function, wanted = FUNCTIONS[name]
        if self.peek() == ")" and count != wanted and not (wanted == 2 and count > 2):
            self.fail(f"{name} takes {wanted}{' or more' if wanted == 2 else ''}, not {count}, arguments.")
        self.close()
        self.apply(Operation(function, count))

    def apply(self, operation: Operation) -> None:
        """Add the operation, or its result where its arguments are all numbers."""
        arguments = self.steps[-operation.arguments :]
        if all(isinstance(argument, float) for argument in arguments):
            del self.steps[-operation.arguments :]
            with np.errstate(all="ignore"):
                self.constant(float(operation.function(*arguments)))
        else:
            self.steps.append(operation)

    def constant(self, value: float) -> None:
        if not np.isfinite(value):
            self.fail(f"the numbers come to {'NaN' if np.isnan(value) else value}. Check the formula.")
        self.steps.append(value)
