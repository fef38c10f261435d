"""The table of checks, through which every command reaches every failure mode."""

from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING

from ..errors import InputError
from ..study.keys import Key, Number, Option
from . import breakout, burial, conduit, displacement, f109, generalised, rubble, stability
from .check import Check
from .shared import data_sheet, flow, keys, pipe, restraints, soil, wave

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

ENTRY_POINT_GROUP = "bedfast.checks"
# Each module may have CHECKS, its failure modes by name, and KEYS, which it adds to the study's tables.
MODULES = (
    keys,
    data_sheet,
    pipe,
    wave,
    flow,
    soil,
    restraints,
    stability,
    breakout,
    f109,
    generalised,
    displacement,
    conduit,
    rubble,
    burial,
)
KEYS: tuple[Key, ...] = tuple(key for module in MODULES for key in getattr(module, "KEYS", ()))
BUILT_IN: dict[str, Check] = {
    mode: replace(check, safe_to_fork=True)
    for module in MODULES
    for mode, check in getattr(module, "CHECKS", {}).items()
}
# Users may already have checks of these names, which keep them.
_ADDED_LATER = ("displacement", "generalised")
_KEYS_OF_EVERY_CHECK = ("mode", "margin", "target", "lifetime_target")

_registered: dict[str, Check] = {}


def register(name: str, check: Check) -> None:
    """Let studies ask for `check`, as `[checks.NAME]` or by `mode = "NAME"`.

    A second call with the same name replaces the first, for the studies that are loaded afterwards.
    """
    if not isinstance(check, Check):
        raise InputError(f"register: {name} must be a bedfast.extend.Check, not {type(check).__name__}.")
    if not isinstance(name, str) or not name or "." in name:
        raise InputError(f"register: {name!r} cannot be a check's name. Give text with no dot.")
    if _is_reserved(name) or name in ("formula", "system"):
        raise InputError(f"register: {name} is one of bedfast's own names. Choose another.")
    for key in check.keys:
        if not isinstance(key, Number | Option) or "." in key.path or key.path in _KEYS_OF_EVERY_CHECK:
            raise InputError(
                f"register: {name}: each key must be a Number or an Option, named with no dot, and not "
                f"{', '.join(_KEYS_OF_EVERY_CHECK)}."
            )
        if isinstance(key, Option) and key.names_a_file:
            raise InputError(f"register: {name}: {key.path}: only bedfast's own keys can name a file.")
    _registered[name] = check


def find_check(mode: str) -> Check | None:
    """An installed package is imported only when a study asks for its check."""
    if not _is_reserved(mode) and mode not in _registered and mode in _entry_points():
        entry = _entry_points()[mode]
        try:
            register(mode, entry.load())
        except Exception as error:
            raise InputError(
                f"the installed check {mode} ({entry.value}) cannot be loaded: {error!r}"
            ) from error
    return _registered.get(mode) or BUILT_IN.get(mode)


def _is_reserved(name: str) -> bool:
    return name in BUILT_IN and name not in _ADDED_LATER


def modes() -> list[str]:
    return list(dict.fromkeys([*BUILT_IN, *_registered, *_entry_points()]))


@cache
def _entry_points() -> dict[str, "EntryPoint"]:
    from importlib.metadata import entry_points

    return {entry.name: entry for entry in entry_points(group=ENTRY_POINT_GROUP)}
