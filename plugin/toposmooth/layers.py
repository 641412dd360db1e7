"""Carries geometry between QGIS and the command, in scratch GeoPackages.

QGIS reads the sources and writes the outputs itself. So whatever it can open or write works, with
its filters, joins and unsaved edits, and attributes are never converted on the way.
"""
from pathlib import Path
from typing import Iterable, Iterator, List, Tuple

from qgis.core import (QgsCoordinateReferenceSystem, QgsCoordinateTransformContext, QgsFeature,
                       QgsField, QgsFields, QgsGeometry, QgsProcessingException,
                       QgsVectorFileWriter, QgsVectorLayer)

Row = Tuple[QgsGeometry, List[object]]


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
