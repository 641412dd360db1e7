"""A layer's coordinate system, for the library. GDAL reads it, as it does for the command: QGIS's
own units take a US survey foot for a foot, and have no grads."""
import math
from typing import Optional

from osgeo import osr
from qgis.core import (QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsGeometry,
                       QgsRectangle)

from .binding import MOST_LATITUDE, MOST_LONGITUDE, Job


def is_known(crs: QgsCoordinateReferenceSystem) -> bool:
    """False also for the placeholders of a GeoPackage."""
    return bool(crs.isValid()
                and not crs.description().lower().startswith(("undefined", "gcs_undefined")))


def described(crs: QgsCoordinateReferenceSystem) -> osr.SpatialReference:
    """By its code if it has one, since WKT rounds the flattening."""
    system = osr.SpatialReference()
    wkt = crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED)
    system.SetFromUserInput(crs.authid() if crs.authid().startswith("EPSG:") else wkt)
    return system


def is_misdeclared(crs: QgsCoordinateReferenceSystem, extent: QgsRectangle) -> bool:
    """Whether longitude and latitude are declared for numbers that cannot be that."""
    if not crs.isGeographic() or extent.isNull() or not extent.isFinite():
        return False
    unit = math.degrees(described(crs).GetAngularUnits())
    return bool(max(-extent.xMinimum(), extent.xMaximum()) * unit > MOST_LONGITUDE
                or max(-extent.yMinimum(), extent.yMaximum()) * unit > MOST_LATITUDE)


def inform(job: Job, crs: QgsCoordinateReferenceSystem) -> str:
    """Gives the job the unit or the ellipsoid, and returns the name of the unit of lengths."""
    system = described(crs)
    if system.IsGeographic():
        job.set_ellipsoid(system.GetSemiMajor(), system.GetInvFlattening(),
                          math.degrees(system.GetAngularUnits()))
        return "m"
    job.set_unit(system.GetLinearUnits())
    return "m" if system.GetLinearUnits() == 1 else str(system.GetLinearUnitsName())


def reprojected(geometry: QgsGeometry, transform: Optional[QgsCoordinateTransform]) -> QgsGeometry:
    """An arc is no arc in another CRS, so it becomes chords first."""
    if transform and not geometry.isNull():
        geometry.convertToStraightSegment()
        geometry.transform(transform)
    return geometry
