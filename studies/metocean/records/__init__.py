"""Records of waves, or of any other quantity: series, lists of annual maxima and scatter diagrams."""

from .layout import Layout
from .reader import read_record
from .record import Record
from .scatter import Scatter

__all__ = ["Layout", "Record", "Scatter", "read_record"]
