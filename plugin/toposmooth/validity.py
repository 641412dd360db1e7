"""Invalid polygons in a run of the library: what the command does for -makevalid and -problems."""
from typing import NamedTuple, Optional

from qgis.core import Qgis, QgsGeometry, QgsPointXY, QgsWkbTypes

POLYGONS = QgsWkbTypes.GeometryType.PolygonGeometry


class Fault(NamedTuple):
    reason: str
    place: QgsPointXY
    rings: QgsGeometry


def fault_of(geometry: QgsGeometry) -> Optional[Fault]:
    if geometry.type() != POLYGONS or geometry.isEmpty():
        return None
    errors = geometry.validateGeometry(Qgis.GeometryValidationEngine.Geos)
    if not errors:
        return None
    place = errors[0].where() if errors[0].hasWhere() else QgsPointXY(geometry.vertexAt(0))
    rings = QgsGeometry(geometry.constGet().boundary())
    rings.convertToStraightSegment()
    rings.get().dropZValue()
    rings.get().dropMValue()
    return Fault(errors[0].what().lower(), place, rings)


def repaired(geometry: QgsGeometry) -> Optional[QgsGeometry]:
    """Without what collapses to a line or a point. None if no area is left."""
    valid = geometry.makeValid()
    valid.convertGeometryCollectionToSubclass(POLYGONS)
    if valid.type() != POLYGONS or valid.isEmpty():
        return None
    if geometry.constGet().isMeasure():
        valid.get().addMValue(0)
    if not geometry.isMultipart() and valid.constGet().partCount() == 1:
        valid.convertToSingleType()
    return valid
