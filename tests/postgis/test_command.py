"""SQL gives the coordinates that the command gives, bit for bit."""
import json
import os
import subprocess

import pytest
from osgeo import ogr, osr

from server import ROOT, ROWS

ogr.UseExceptions()
TOLERANCES = {"coast": 200, "rivers": 600, "lakes": 600, "contours": 70,
              "elevation_classes": 120, "provinces": 3000}


def sample(name):
    return ROOT / "sample_shapefiles" / f"{name}.shp"


def read(path, crs=None):
    source, layer = ogr.Open(str(path)), []
    transformation = crs and osr.CoordinateTransformation(source.GetLayer(0).GetSpatialRef(), crs)
    for feature in source.GetLayer(0):
        geometry = feature.GetGeometryRef()
        if crs:
            geometry.Transform(transformation)
        layer.append(geometry.ExportToIsoWkb(ogr.wkbNDR).hex().upper())
    return layer


def by_command(folder, source, tolerance, options="", *others):
    flags = [word for pair in options.split() for word in f"-{pair}".split("=") if word != "true"]
    subprocess.run([os.environ["TOPOSMOOTH"], "-q", "-tolerance", str(tolerance), *flags, *others,
                    folder / "out.gpkg", source], check=True)
    return read(folder / "out.gpkg")


def by_sql(db, layer, srid, tolerance, options=""):
    return db.column("SELECT upper(encode(ST_AsBinary(ST_TopoSmooth(ST_SetSRID(geom, %s), %s, %s) "
                     f"OVER (), 'NDR'), 'hex')) FROM {ROWS}", srid, tolerance, options, layer)


@pytest.mark.parametrize("name, options", [
    *((name, "") for name in TOLERANCES),
    *(("provinces", options) for options in (
        "as=arcs", "as=lines", "method=topdown", "inside=0", "keep_corners=60 max_angle=20",
        "keep_boundary=true keep_area=true", "keep_zone=true", "move_junctions=true")),
    ("elevation_classes", "from_raster=true")])
def test_the_samples(db, tmp_path, name, options):
    if "topdown" in options and not os.access(os.environ["TOPOSMOOTH_VORONOI"], os.X_OK):
        pytest.skip("needs toposmooth-voronoi")
    expected = by_command(tmp_path, sample(name), TOLERANCES[name], options)
    assert by_sql(db, read(sample(name)), 0, TOLERANCES[name], options) == expected


@pytest.mark.parametrize("definition, srid, tolerance", [
    ("EPSG:4326", 4326, 3000),
    ("EPSG:4807", 4807, "3km"),  # grads, on Clarke's ellipsoid
    ("EPSG:4258+5783", 920001, 3000),
    ("+proj=longlat +ellps=bessel +towgs84=598,73,418", 920002, 3000),
    ("+proj=longlat +R=6371000", 920003, 2000),
    ("EPSG:2263", 2263, "3km"),  # US survey feet
    ("+proj=utm +zone=32 +ellps=GRS80 +units=us-ft", 920004, "3km")])
def test_units_and_ellipsoids(db, tmp_path, definition, srid, tolerance):
    crs = osr.SpatialReference()
    crs.SetFromUserInput(definition)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    texts = (None, definition) if definition[0] == "+" else (crs.ExportToWkt(), None)
    db.run("INSERT INTO spatial_ref_sys (srid, srtext, proj4text) VALUES (%s, %s, %s) "
           "ON CONFLICT DO NOTHING", srid, *texts)
    layer = read(sample("provinces"), crs)[:8]
    source = ogr.GetDriverByName("GPKG").CreateDataSource(str(tmp_path / "in.gpkg"))
    table = source.CreateLayer("provinces", crs)
    for text in layer:
        feature = ogr.Feature(table.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkb(bytes.fromhex(text)))
        table.CreateFeature(feature)
    source = None
    expected = by_command(tmp_path, tmp_path / "in.gpkg", tolerance)
    assert by_sql(db, layer, srid, tolerance) == expected != layer


def test_the_splines(db, tmp_path):
    by_command(tmp_path, sample("provinces"), 3000, "", "-splines", tmp_path / "out.json")
    edges = json.loads((tmp_path / "out.json").read_text())["edges"]
    rows = db.column("SET extra_float_digits = -5; SELECT ST_TopoSmoothSplines(geom, 3000) "
                     f"OVER () FROM {ROWS}", read(sample("provinces")))
    found = set()
    for spline in sum(rows, []):
        curve = {key: spline[key] for key in ("degree", "periodic", "knots", "control_points")}
        assert curve in edges[spline["edge"]]["splines"]
        found.add(spline["edge"])
    assert len(found) == len(edges)
