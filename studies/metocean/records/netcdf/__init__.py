"""NetCDF files and xarray objects, as tables of the series at one point."""

from .datasets import read_datasets

__all__ = ["read_datasets"]
