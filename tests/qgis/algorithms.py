"""Running the algorithms in this process, and the command by itself to compare with."""
import math
import os

import command
from osgeo import ogr
from qgis.core import (QgsApplication, QgsFeature, QgsFeatureRequest, QgsGeometry,
                       QgsProcessingContext, QgsProcessingFeedback, QgsProcessingUtils, QgsProject,
                       QgsVectorLayer)

PROVINCES = str(command.SAMPLES / "provinces.shp")


class Log(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.errors, self.warnings, self.commands, self.console = [], [], [], []

    def reportError(self, text, fatalError=False):
        self.errors.append(text)

    def pushWarning(self, text):
        self.warnings.append(text)

    def pushCommandInfo(self, text):
        self.commands.append(text)

    def pushConsoleInfo(self, text):
        self.console.append(text)


def algorithm(name="smooth"):
    return QgsApplication.processingRegistry().createAlgorithmById(f"toposmooth:{name}")


def attempt(name, log, parameters):
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    # As in a new profile.
    context.setInvalidGeometryCheck(QgsFeatureRequest.InvalidGeometryCheck.GeometryAbortOnInvalid)
    parameters = {"OUTPUT": "TEMPORARY_OUTPUT", **parameters}
    valid, message = algorithm(name).checkParameterValues(parameters, context)
    assert valid, message
    results, succeeded = algorithm(name).run(parameters, context, log)
    for key in {"OUTPUT", "PROBLEMS"} & set(results):
        layer = QgsProcessingUtils.mapLayerFromString(results[key], context)
        results[key] = context.takeResultLayer(layer.id())
    return results, succeeded


def run(name="smooth", log=None, **parameters):
    """The results, with layers in place of their ids."""
    log = log or Log()
    results, succeeded = attempt(name, log, parameters)
    assert succeeded and not log.errors, log.errors
    return results


def smooth(**parameters):
    return run(**parameters)["OUTPUT"]


def fail(name="smooth", **parameters):
    """Returns the message, which must not be a Python traceback."""
    log = Log()
    assert not attempt(name, log, parameters)[1]
    assert len(log.errors) == 1 and "Traceback" not in log.errors[0]
    return log.errors[0]


def memory_layer(uri, *rows, name="scratch"):
    """Each row is WKT, or WKT and attributes."""
    layer = QgsVectorLayer(uri, name, "memory")
    for row in rows:
        wkt, *attributes = [row] if isinstance(row, str) else row
        feature = QgsFeature(layer.fields())
        feature.setGeometry(QgsGeometry.fromWkt(wkt))
        feature.setAttributes(attributes)
        assert layer.dataProvider().addFeature(feature)
    return QgsProject.instance().addMapLayer(layer)


def zigzag(y=0, step=100, count=12):
    points = (f"{i * step} {y + i % 2 * step}" for i in range(count))
    return f"LINESTRING({', '.join(points)})"


def cog(x=0, y=0, radius=1000):
    points = [f"{x + radius * (1 + i % 2 / 8) * math.cos(i * math.tau / 24)} "
              f"{y + radius * (1 + i % 2 / 8) * math.sin(i * math.tau / 24)}" for i in range(24)]
    return f"POLYGON(({', '.join(points + points[:1])}))"


def coordinates(layer):
    """Of each feature of a layer or a file. QGIS makes every shapefile's geometries multi."""
    if not isinstance(layer, QgsVectorLayer):
        dataset = ogr.Open(str(layer))
        shapes = [feature.GetGeometryRef().ExportToIsoWkb() for feature in dataset.GetLayer(0)]
    else:
        shapes = [feature.geometry().asWkb().data() for feature in layer.getFeatures()]
    assert shapes
    return [shape and points_of(ogr.CreateGeometryFromWkb(shape)) for shape in shapes]


def points_of(geometry):
    """All vertices, also those of a compound curve's sections."""
    if geometry.GetGeometryCount() == 0:
        return geometry.GetPoints()
    return [point for part in geometry for point in points_of(part)]


def by_command(*arguments):
    """The last argument is the source."""
    command.succeed("-q", "-overwrite", "-nln", "expected", "expected.gpkg", *arguments)
    return coordinates("expected.gpkg")


def saved(layer, path):
    """The layer as a file, for the command."""
    import processing
    return processing.run("native:savefeatures",
                          {"INPUT": layer, "OUTPUT": os.path.abspath(path)})["OUTPUT"]
