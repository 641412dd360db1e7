"""Smooths a layer that is too large for one machine, on Dask, to the same result as in memory.

    smoothed = toposmooth.dask.smooth(dask_geopandas.read_parquet("shores"), "200m")
"""
try:
    from .frames import Result, run, smooth
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(f"{error}: install toposmooth with its extra [dask]",
                              name=error.name) from error

__all__ = ["Result", "run", "smooth"]
