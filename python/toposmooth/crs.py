"""What a job needs to know of the coordinate system. Only data that has one needs pyproj."""
from __future__ import annotations

import math
from typing import Any

import numpy
import shapely

from .binding import MOST_LATITUDE, MOST_LONGITUDE, Job
from .rows import Array, Rows


def known(crs: Any) -> Any:
    """None also for the placeholders of a GeoPackage."""
    is_undefined = crs is None or crs.name.lower().startswith(("undefined", "gcs_undefined"))
    return None if is_undefined else crs


def crs_of(rows: Rows, given: Any) -> Any:
    """The data's own CRS, or else the one that the caller gives, or None."""
    own = known(rows.crs)
    if given is None:
        return own
    import pyproj
    try:
        given = pyproj.CRS.from_user_input(given)
    except pyproj.exceptions.CRSError as error:
        raise ValueError(f"crs: {error}") from None
    if own is not None and not own.equals(given, ignore_axis_order=True):
        raise ValueError(f"crs is {given.name}, but the data is in {own.name}")
    return given


def degrees_per_unit(crs: Any) -> float:
    return math.degrees(crs.axis_info[0].unit_conversion_factor)


def is_misdeclared(crs: Any, geometries: Array) -> bool:
    """Whether longitude and latitude are declared for numbers that cannot be that."""
    if crs is None or not crs.is_geographic:
        return False
    bounds = shapely.bounds(geometries[shapely.is_geometry(geometries)])
    degrees = abs(bounds) * degrees_per_unit(crs)
    return bool(((degrees > [MOST_LONGITUDE, MOST_LATITUDE] * 2) & numpy.isfinite(degrees)).any())


def inform(job: Job, crs: Any) -> str | None:
    """Gives the job the unit or the ellipsoid, and returns the name of the unit of lengths."""
    if crs is None:
        return None
    if crs.is_geographic:
        job.set_ellipsoid(crs.ellipsoid.semi_major_metre, crs.ellipsoid.inverse_flattening,
                          degrees_per_unit(crs))
        return "metre"
    job.set_unit(crs.axis_info[0].unit_conversion_factor)
    return str(crs.axis_info[0].unit_name)
