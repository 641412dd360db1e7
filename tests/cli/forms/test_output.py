"""Arcs in each output format, and what the command says of each form."""
import pathlib
import re

import pytest
from osgeo import ogr

from command import fail, report, run, succeed
from written_curves import all_pieces
from datasets import layer_of, make, rows, shapes, zigzag

SHELL = "(500000.1 6000000.1,500900.3 6000000.1,500900.3 6000700.7,500000.1 6000000.1)"
CLOCKWISE = "(502000.1 6000000.1,502900.3 6000700.7,502900.3 6000000.1,502000.1 6000000.1)"
HOLE = "(500600 6000100,500800 6000100,500800 6000300,500600 6000100)"
STRAIGHT = "(500000 6002000,500100 6002000)"
LINE = zigzag().removeprefix("LINESTRING ")
MEASURED = "LINESTRING ZM (0.5 0.5 1 2,100.5 90.5 3.25 4,200.5 0.5 5 6.5)"

LAYERS = {
    "lines": (ogr.wkbLineString, ogr.wkbCompoundCurve, [zigzag(), f"LINESTRING {STRAIGHT}"]),
    "polygons": (ogr.wkbPolygon, ogr.wkbCurvePolygon,
                 [f"POLYGON ({SHELL},{HOLE})", f"POLYGON ({CLOCKWISE})"]),
    "multilines": (ogr.wkbMultiLineString, ogr.wkbMultiCurve,
                   [f"MULTILINESTRING ({LINE},{STRAIGHT})"]),
    "multipolygons": (ogr.wkbMultiPolygon, ogr.wkbMultiSurface,
                      [f"MULTIPOLYGON (({SHELL}),({CLOCKWISE}))"]),
    "measured": (ogr.wkbLineStringZM, ogr.wkbCompoundCurveZM, [MEASURED]),
    "points": (ogr.wkbPoint, ogr.wkbPoint, ["POINT (1 2)"]),
    "mixed": (ogr.wkbUnknown, ogr.wkbUnknown, [zigzag(3), "POINT (3 4)"]),
}


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    path = str(tmp_path_factory.mktemp("source") / "in.gpkg")
    for name, (kind, _, wkts) in LAYERS.items():
        make(path, wkts, name=name, kind=kind)
    return path


@pytest.fixture(scope="module")
def expected(source):
    """A GeoPackage stores the library's WKB as it is."""
    path = source.replace("in.gpkg", "expected.gpkg")
    assert run("-as", "arcs", "-tolerance", 20, path, source).returncode == 0
    return path


def write(source, *arguments):
    return succeed("-as", "arcs", "-tolerance", 20, *arguments, source)


def declares(path, name):
    """Not every format declares Z and M for a layer."""
    return ogr.GT_Flatten(layer_of(path, name).GetGeomType()) == ogr.GT_Flatten(LAYERS[name][1])


def test_a_geopackage_declares_the_curved_types(expected):
    for name, (_, curved, _) in LAYERS.items():
        assert layer_of(expected, name).GetGeomType() == curved
        assert rows(expected, name)[0].geometry.HasCurveGeometry(True) == (name != "points")
    dataset = ogr.Open(expected)
    extensions = dataset.ExecuteSQL("SELECT extension_name FROM gpkg_extensions")
    assert "gpkg_geom_CURVEPOLYGON" in {row.GetField(0) for row in extensions}
    dataset.ReleaseResultSet(extensions)


@pytest.mark.parametrize("arguments", [("out.sqlite",), ("-f", "FlatGeobuf", "out")])
def test_binary_formats_keep_types_and_bits(source, expected, arguments):
    assert write(source, *arguments).stderr == ""
    for name in LAYERS:
        assert declares(arguments[-1], name)
        assert shapes(arguments[-1], name) == shapes(expected, name)


def test_csv_keeps_the_bits(source, expected):
    assert write(source, "-f", "CSV", "out").stderr == ""
    for name in LAYERS:
        assert shapes(f"out/{name}.csv") == shapes(expected, name)


def test_a_postgis_dump_keeps_types_and_bits(source, expected):
    assert write(source, "out.sql").stderr == ""
    text = pathlib.Path("out.sql").read_text().upper()
    for name in ("COMPOUNDCURVE", "CURVEPOLYGON", "MULTICURVE", "MULTISURFACE"):
        assert f"'{name}'" in text or f"({name}," in text
    for name in ("lines", "polygons", "multilines", "multipolygons"):
        for wkb in shapes(expected, name):
            assert wkb[5:].hex().upper() in text  # after the type, EWKB has its SRID


def test_gml_warns_of_measures_and_of_layers_with_and_without_z(source):
    measures, mixture = write(source, "out.gml").stderr.splitlines()
    assert measures == "toposmooth: warning: layer 'measured' loses its measures: GML has no M"
    assert "with Z and without" in mixture
    assert write(source, "-dim", "XYZ", "alike.gml").stderr == ""
    assert len(rows("alike.gml", "lines")) == 2


def test_gml_keeps_the_digits_and_the_arcs(source, expected):
    """GDAL's reader may be out by a last bit, so the numbers are taken from the text."""
    flat = [name for name in LAYERS if name != "measured"]
    assert succeed("-as", "arcs", "-tolerance", 20, "out.gml", source, *flat).stderr == ""
    text = pathlib.Path("out.gml").read_text()
    numbers = {float(word) for words in re.findall(r"posList[^>]*>([^<]*)", text)
               for word in words.split()}
    for name in ("lines", "polygons", "multilines", "multipolygons"):
        assert declares("out.gml", name)
        for read, row in zip(rows("out.gml", name), rows(expected, name), strict=True):
            wanted = all_pieces(row.geometry)
            assert {part for piece in wanted for p in piece for part in (p.real, p.imag)} <= numbers
            assert all_pieces(read.geometry) == [pytest.approx(p, abs=1e-8) for p in wanted]


@pytest.mark.skipif(not ogr.GetDriverByName("OpenFileGDB").TestCapability("CreateDataSource"),
                    reason="this GDAL does not write FileGDB")
def test_a_file_geodatabase_keeps_the_arcs_on_a_fine_grid(source, expected):
    names = ["lines", "polygons", "multilines", "multipolygons"]
    done = succeed("-as", "arcs", "-tolerance", 20, "out.gdb", source, *LAYERS.keys() - {"mixed"})
    assert done.stderr == ""
    for name in names:
        for read, row in zip(rows("out.gdb", name), rows(expected, name), strict=True):
            assert len(all_pieces(read.geometry)) == len(all_pieces(row.geometry))
            wanted = row.geometry.GetEnvelope()
            assert read.geometry.GetEnvelope() == pytest.approx(wanted, abs=1e-3)


@pytest.mark.parametrize("arguments", [
    ("out.shp",), ("out",), ("out.geojson",), ("out.dxf",), ("out.xlsx",),
    ("-dsco", "FORMAT=GML2", "out.gml")])
def test_a_format_without_arcs_is_refused_before_reading(arguments):
    pathlib.Path("in.csv").write_text('WKT,n\n"LINESTRING (0 0,",1\n')  # would fail when read
    message = fail("-as", "arcs", *arguments, "in.csv")
    assert "cannot store circular arcs" in message
    assert ".gpkg" in message and "-as densified" in message


def test_the_last_form_given_decides():
    succeed("-as", "arcs", "-as", "lines", "out.shp", make("in.gpkg"))
    assert layer_of("out.shp").GetGeomType() == ogr.wkbLineString


def test_summary_and_report_count_the_arcs():
    summary = succeed("-as", "arcs", "first.gpkg", make("in.gpkg")).stdout
    figures = report("-as", "arcs", "out.gpkg", "in.gpkg")
    lines = [all_pieces(row.geometry) for row in rows("out.gpkg")]
    assert figures["arcs"] == sum(len(piece) == 3 for line in lines for piece in line) > 0
    assert figures["output_vertices"] == sum(1 + sum(len(p) - 1 for p in line) for line in lines)
    assert f"with {figures['arcs']} arcs" in summary


def test_the_summary_of_lines_does_not_speak_of_smoothing():
    summary = succeed("-as", "lines", "out.shp", make("in.gpkg")).stdout
    assert summary.startswith("Simplified 3 features")
    assert not re.search("smooth|control|arc", summary, re.IGNORECASE)
