"""Smooths a whole layer of geometries within a tolerance, keeping its topology.

    smoothed = toposmooth.smooth(geopandas.read_file("coast.shp"), "200m")
"""
from . import binding
from .api import run, smooth
from .result import Result, SmoothingWarning, Stretch, UnsmoothedWarning

__all__ = ["Result", "SmoothingWarning", "Stretch", "UnsmoothedWarning", "run", "smooth"]
__version__: str = binding.load().version().decode()
