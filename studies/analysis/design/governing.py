"""What sets a design's value."""

from ..code.code_check import CodeCheck

Governing = dict[str, str | None]


def governed_by(condition: str | None, name: str, made: CodeCheck | None = None) -> Governing:
    """A check's target, or the rule of the code that `made` comes nearest to breaking."""
    phase: Governing = {"condition": condition} if condition else {}
    return {**phase, "check": name, "criterion": made.criterion if made else "target"}


def limited_by(criterion: str, critical: Governing) -> Governing:
    """The `range` or `max_spacing`. With conditions, the check that is nearest to failing is still named."""
    return {**(critical if "condition" in critical else {"check": None}), "criterion": criterion}


def governing_text(governing: Governing) -> str:
    rule, condition = governing["criterion"], governing.get("condition")
    if rule in ("range", "max_spacing"):
        return "the end of the range" if rule == "range" else "restraints.max_spacing"
    check = f"{governing['check']} in {condition}" if condition else governing["check"]
    return f"{check}, {'its target pf' if rule == 'target' else f'the code on {rule}'}"
