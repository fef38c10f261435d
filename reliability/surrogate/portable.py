"""Sends a user's model to worker processes as it stands in this one.

Pickle sends a function by name. A worker would import it afresh, or use the copy that it imported earlier,
and so solve another model whenever a global has changed since.
"""

import pickle
import sys
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .runs import Model


@dataclass(frozen=True)
class PortableModel:
    """`modules` are the user's own, which travel by value."""

    model: Model
    modules: Collection[str]

    def __call__(self, /, **arguments: float) -> Any:
        return self.model(**arguments)

    def __reduce__(self) -> tuple[Any, ...]:
        return pickle.loads, (self._pickled,)

    @cached_property
    def _pickled(self) -> bytes:
        import cloudpickle

        names = set(self.modules) - cloudpickle.list_registry_pickle_by_value()
        modules = [sys.modules[name] for name in names if name in sys.modules]
        for module in modules:
            cloudpickle.register_pickle_by_value(module)
        try:
            return bytes(cloudpickle.dumps(self.model))
        except (TypeError, ValueError, RuntimeError, pickle.PicklingError):
            # It reads a lock, a connection or the like, which each worker must make for itself.
            pass
        finally:
            for module in modules:
                cloudpickle.unregister_pickle_by_value(module)
        return bytes(cloudpickle.dumps(self.model))
