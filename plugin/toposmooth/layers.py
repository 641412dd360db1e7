"""Rows of geometry and attributes, and the scratch GeoPackages that carry them to the command.

QGIS reads the sources and writes the outputs itself. So whatever it can open or write works, with
its filters, joins and unsaved edits, and attributes are never converted on the way.
"""
from pathlib import Path
from typing import Iterable, Iterator, List, NamedTuple, Tuple

from qgis.core import (Qgis, QgsCoordinateReferenceSystem, QgsCoordinateTransformContext,
                       QgsFeature, QgsField, QgsFields, QgsGeometry, QgsProcessingException,
                       QgsVectorFileWriter, QgsVectorLayer)
from qgis.PyQt.QtCore import QMetaType, QVariant

if Qgis.versionInt() >= 33800:
    INTEGER, REAL, TEXT = QMetaType.Type.LongLong, QMetaType.Type.Double, QMetaType.Type.QString
else:
    INTEGER, REAL, TEXT = QVariant.LongLong, QVariant.Double, QVariant.String

Row = Tuple[QgsGeometry, List[object]]


class Table(NamedTuple):
    """What goes into an output."""
    geometry_type: int
    fields: QgsFields
    rows: List[Row]


def geometry_of(wkb: bytes) -> QgsGeometry:
    geometry = QgsGeometry()
    if wkb:
        geometry.fromWkb(wkb)
    return geometry


def fields_of(fields: Iterable[QgsField]) -> QgsFields:
    result = QgsFields()
    for field in fields:
        result.append(field)
    return result


def features_of(rows: Iterable[Row]) -> Iterator[QgsFeature]:
    for geometry, attributes in rows:
        feature = QgsFeature()
        feature.setGeometry(geometry)
        feature.setAttributes(attributes)
        yield feature


def write(path: Path, fields: QgsFields, geometry_type: int, crs: QgsCoordinateReferenceSystem,
          rows: Iterable[Row]) -> None:
    """The layer is named after the file, and its FIDs count from 1."""
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = "GPKG"
    options.fileEncoding = "UTF-8"
    options.datasourceOptions = ["VERSION=1.2"]  # an older GDAL would warn of a newer one
    options.layerOptions = ["SPATIAL_INDEX=NO", "FID=toposmooth_fid",
                            "GEOMETRY_NAME=toposmooth_geometry"]
    writer = QgsVectorFileWriter.create(str(path), fields, geometry_type, crs,
                                        QgsCoordinateTransformContext(), options)
    try:
        if (writer.hasError() != QgsVectorFileWriter.WriterError.NoError
                or not all(map(writer.addFeature, features_of(rows)))):
            raise QgsProcessingException(f"Could not write {path}: {writer.errorMessage()}")
    finally:
        del writer  # the only way to close the file


def read(path: Path) -> QgsVectorLayer:
    options = QgsVectorLayer.LayerOptions(False)
    options.skipCrsValidation = True
    layer = QgsVectorLayer(str(path), path.stem, "ogr", options)
    if not layer.isValid():
        raise QgsProcessingException(f"The command left no readable {path.name}.")
    return layer
