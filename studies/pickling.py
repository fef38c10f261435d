"""Pickling of what holds local functions, as a study's formulas and a result's plots do."""

import pickle

import cloudpickle


class Picklable:
    """Its state is written by cloudpickle, so the standard `pickle` takes it, for the same Python to read."""

    def __getstate__(self) -> bytes:
        return bytes(cloudpickle.dumps(vars(self)))

    def __setstate__(self, state: bytes) -> None:
        vars(self).update(pickle.loads(state))
