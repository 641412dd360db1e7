"""The kinds of input and output that QGIS has."""
import os

import pytest
from algorithms import (PROVINCES, Log, by_command, cog, coordinates, fail, memory_layer, run,
                        saved, smooth, zigzag)
from osgeo import gdal
from qgis.core import (NULL, QgsCoordinateReferenceSystem, QgsFeature, QgsGeometry,
                       QgsProcessingFeatureSourceDefinition, QgsProject, QgsVectorLayer,
                       QgsWkbTypes)
from qgis.PyQt.QtCore import QDate

pytestmark = pytest.mark.usefixtures("either_way")

LINES = "LineString?crs=EPSG:3857"


def attributes(layer):
    return [feature.attributes() for feature in layer.getFeatures()]


def test_a_memory_layer_keeps_attributes_order_and_missing_geometries():
    layer = memory_layer(LINES + "&field=fid:string&field=big:long&field=day:date",
                         (zigzag(), "Å'\"", 2 ** 62 + 1, QDate(2020, 2, 29)),
                         ("", "twice", NULL, NULL), (zigzag(500), "twice", -1, NULL))
    result = smooth(INPUT=layer, TOLERANCE=60)
    assert result.fields() == layer.fields() and result.crs() == layer.crs()
    assert attributes(result) == attributes(layer)
    first, missing, last = coordinates(result)
    assert not missing and (first[0], last[0]) == ((0, 0), (0, 500))
    assert first != coordinates(layer)[0]


def test_a_filter():
    layer = QgsVectorLayer(PROVINCES)
    layer.setSubsetString("FID >= 55")
    assert coordinates(smooth(INPUT=layer, TOLERANCE=3000)) == by_command(
        "-tolerance", 3000, "-where", "FID >= 55", PROVINCES)


def test_selected_features():
    layer = QgsProject.instance().addMapLayer(QgsVectorLayer(PROVINCES))
    layer.selectByIds([3, 4, 20])
    result = smooth(INPUT=QgsProcessingFeatureSourceDefinition(layer.id(), True), TOLERANCE=3000)
    assert sorted(coordinates(result)) == sorted(by_command(
        "-tolerance", 3000, "-where", "FID IN (3, 4, 20)", PROVINCES))


def test_from_one_layer_of_a_geopackage_to_another():
    path = os.path.abspath("-a map; $(touch x) é.gpkg")
    for name, where, mode in ("first", "FID < 2", None), ("second one", "FID >= 58", "update"):
        gdal.VectorTranslate(path, PROVINCES, layerName=name, where=where,
                             geometryType="MULTIPOLYGON", accessMode=mode)
    result = smooth(INPUT=f"{path}|layername=second one", TOLERANCE=3000,
                    OUTPUT=f"ogr:dbname='{path}' table=\"third\" (geom)")
    assert coordinates(result) == by_command("-tolerance", 3000, "-where", "FID >= 58", PROVINCES)
    assert gdal.OpenEx(path).GetLayerCount() == 3


def test_unsaved_edits():
    layer = QgsVectorLayer(saved(memory_layer(LINES, zigzag(), zigzag(500)), "lines.gpkg"))
    layer.startEditing()
    layer.deleteFeature(1)
    added = QgsFeature(layer.fields())
    added.setGeometry(QgsGeometry.fromWkt(zigzag(900)))
    layer.addFeature(added)
    result = smooth(INPUT=layer, TOLERANCE=60)
    assert sorted(line[0] for line in coordinates(result)) == [(0, 500), (0, 900)]


def test_z_and_m():
    layer = memory_layer("LineStringZM?crs=EPSG:3857",
                         "LINESTRING ZM(0 0 7 0, 100 90 7 1, 200 0 7 2, 300 90 7 3)")
    result = smooth(INPUT=layer, TOLERANCE=30)
    vertices = list(next(result.getFeatures()).geometry().vertices())
    assert len(vertices) > 4 and {v.z() for v in vertices} == {7} and vertices[-1].m() == 3


def test_curved_input_and_no_crs():
    layer = memory_layer("CompoundCurve", "COMPOUNDCURVE(CIRCULARSTRING(0 0, 100 100, 200 0))")
    layer.setCrs(QgsCoordinateReferenceSystem())
    result = smooth(INPUT=layer, TOLERANCE=1, OUTPUT="smooth.shp")
    assert not result.crs().isValid()
    assert all(abs(abs(complex(x - 100, y)) - 100) <= 1 for x, y in coordinates(result)[0])


def test_an_empty_layer():
    result = smooth(INPUT=memory_layer(LINES + "&field=name:string"))
    assert result.featureCount() == 0 and result.fields().names() == ["name"]
    assert result.wkbType() == QgsWkbTypes.LineString


@pytest.mark.parametrize("output", ["TEMPORARY_OUTPUT", "arcs.gpkg", "arcs.fgb", "arcs.gml"])
def test_arcs_stay_arcs(output):
    layer = memory_layer("Polygon?crs=EPSG:3857", cog())
    result = smooth(INPUT=layer, TOLERANCE=100, FORM=1, OUTPUT=output)
    assert "CircularString" in next(result.getFeatures()).geometry().asWkt()


@pytest.mark.parametrize("output", ["arcs.shp", "arcs.SHP", "arcs.geojson"])
def test_arcs_are_not_stroked_silently(output):
    assert "GeoPackage" in fail(INPUT=memory_layer(LINES, zigzag()), FORM=1, OUTPUT=output)
    assert os.listdir() == []


def test_a_shapefile_as_output():
    layer = memory_layer(LINES, zigzag())
    result = smooth(INPUT=layer, TOLERANCE=60, OUTPUT="smooth.shp")
    assert coordinates(result) == by_command("-tolerance", 60, saved(layer, "in.gpkg"))


def test_longitude_and_latitude_take_metres():
    layer = memory_layer("LineString?crs=EPSG:4326", zigzag(y=10, step=0.001))
    log = Log()
    results = run(INPUT=layer, TOLERANCE=40, log=log)
    assert 10 < results["MAX_DEVIATION"] <= 40 and not log.warnings
    moved = next(layer.getFeatures()).geometry().hausdorffDistance(
        next(results["OUTPUT"].getFeatures()).geometry())
    assert 10 < moved * 111_000 < 41
    run(INPUT=layer, TOLERANCE=0.05, log=log)
    assert "metres" in log.warnings[0]


@pytest.mark.parametrize("crs, step", [("EPSG:2263", 200), ("EPSG:4807", 0.001),
                                       ("EPSG:4267", 0.001), ("ESRI:104047", 0.001)],
                         ids=["US survey feet", "grads", "Clarke's ellipsoid", "a sphere"])
def test_units_follow_the_crs(crs, step):
    layer = memory_layer(f"LineString?crs={crs}", zigzag(y=40, step=step))
    assert coordinates(smooth(INPUT=layer, SCALE=200_000)) == by_command(
        "-scale", 200_000, saved(layer, "in.gpkg"))


def test_projected_numbers_that_are_declared_as_degrees_are_planar():
    layer, log = memory_layer("LineString?crs=EPSG:4326", zigzag()), Log()
    result = smooth(INPUT=layer, TOLERANCE=60, log=log)
    assert coordinates(result) == by_command("-tolerance", 60, saved(layer, "in.gpkg"))
    assert "not degrees" in log.warnings[0]
