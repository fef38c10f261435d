"""How likely a pipe on the seabed is to fail, what drives that, and what design meets the target."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .studies.version import __version__ as __version__

# Each name is imported on first use, so that the command line starts fast.
_HOMES = {
    "BedfastWarning": ".reliability.errors",
    "InputError": ".studies.errors",
    "load": ".studies.loading.load",
}
__all__ = [
    "BedfastWarning",
    "InputError",
    "calibrate",
    "code_check",
    "compare",
    "confluence",
    "design",
    "diff",
    "evaluate",
    "example",
    "extremes",
    "load",
    "presets",
    "review",
    "run",
    "schema",
    "sensitivity",
    "sweep",
]

if TYPE_CHECKING:
    from .reliability.errors import BedfastWarning
    from .studies.commands.calibrate import calibrate
    from .studies.commands.code_check import code_check
    from .studies.commands.compare import compare
    from .studies.commands.confluence import confluence
    from .studies.commands.design import design
    from .studies.commands.diff import diff
    from .studies.commands.evaluate import evaluate
    from .studies.commands.example import example
    from .studies.commands.extremes import extremes
    from .studies.commands.presets import presets
    from .studies.commands.review import review
    from .studies.commands.run import run
    from .studies.commands.schema import schema
    from .studies.commands.sensitivity import sensitivity
    from .studies.commands.sweep import sweep
    from .studies.errors import InputError
    from .studies.loading.load import load


def __getattr__(name: str) -> Any:
    if name in ("extend", "reliability"):
        return import_module(f".{name}", __name__)
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES.get(name, f".studies.commands.{name}"), __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
