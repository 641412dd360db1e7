"""GeoParquet, Arrow and the pipeline, which only a recent GDAL has."""
import decimal
import json
import os
import pathlib
import re
import shutil
import subprocess

import pytest
from osgeo import gdal, ogr

from command import BINARY, ROOT, report, succeed
from datasets import is_smoothed, is_still_a_zigzag, make, rows, shapes, zigzag

needs_arrow = pytest.mark.skipif(not gdal.GetDriverByName("Parquet"),
                                 reason="this GDAL has no Parquet")


@needs_arrow
@pytest.mark.parametrize("output", ["out.parquet", "out.arrow"])
@pytest.mark.parametrize("kind", [ogr.wkbUnknown, ogr.wkbLineString])
def test_coordinates_are_exact_and_single_and_multi_parts_may_mix(output, kind):
    parts = zigzag(1).replace("LINESTRING ", "MULTILINESTRING (") + ",(0 0,1 1))"
    source = make("in.shp" if kind else "in.gpkg", [zigzag(0), parts], kind=kind)
    succeed("-nlt", "MULTILINESTRING", "exact.gpkg", source)  # as GDAL reads such a mixture
    assert succeed(output, source).stderr == ""
    assert shapes(output) == shapes("exact.gpkg")


def write_parquet(path, wkts, **columns):
    import pyarrow.parquet
    geo = {"version": "1.0.0", "primary_column": "geometry",
           "columns": {"geometry": {"encoding": "WKB", "geometry_types": [], "crs": None}}}
    wkbs = [bytes(ogr.CreateGeometryFromWkt(wkt).ExportToIsoWkb()) for wkt in wkts]
    table = pyarrow.table({**columns, "geometry": wkbs}, metadata={"geo": json.dumps(geo)})
    pyarrow.parquet.write_table(table, path)
    return path


@needs_arrow
def test_fields_that_gdal_changes_are_named():
    import pyarrow as pa
    write_parquet("in.parquet", [zigzag()], huge=pa.array([2 ** 64 - 1], pa.uint64()),
                  price=pa.array([decimal.Decimal("12345678901234567.89")]),
                  moment=pa.array([10 ** 18 + 1], pa.timestamp("ns")),
                  nested=pa.array([{"count": 1}], pa.struct([("count", pa.uint64())])),
                  plain=pa.array([1], pa.int64()), coarse=pa.array([1], pa.timestamp("ms")))
    warnings = " ".join(report("out.parquet", "in.parquet")["warnings"])
    assert re.findall(r"field '(.*?)'", warnings) == ["huge", "price", "moment", "nested.count"]


@needs_arrow
def test_a_lock_on_a_folder_of_parquet_files():
    os.mkdir("parts")
    for part in range(2):
        write_parquet(f"parts/{part}.parquet", [zigzag(2 * part), zigzag(2 * part + 1)],
                      kind=["b", "a"])
    succeed("-lock", "kind = 'a'", "out.gpkg", "PARQUET:parts")
    assert [(row.fields["kind"], is_still_a_zigzag(row.geometry))
            for row in rows("out.gpkg")] == [("b", False), ("a", True)] * 2


@pytest.mark.parametrize("output", ["out.geojson", "out.geojsonl"])
def test_geojson_declares_no_resolution(output):
    succeed(output, make("in.gpkg"))
    assert "resolution" not in pathlib.Path(output).read_text()
    gdal.VectorTranslate("next.gdb", output, format="OpenFileGDB")
    assert is_smoothed("next.gdb")


@pytest.mark.skipif(int(gdal.VersionInfo()) < 3130000 or not shutil.which("gdal"),
                    reason="needs the gdal program of GDAL 3.13")
def test_the_manuals_recipe_for_a_pipeline():
    manual = (ROOT / "docs/command.md").read_text()
    recipe = re.search(r"^    .*gdal vector pipeline(.*\\\n)*.*", manual, re.MULTILINE).group()
    make("coast.gpkg", epsg=32633)
    path = os.path.dirname(BINARY) + os.pathsep + os.environ["PATH"]
    subprocess.run(recipe, shell=True, check=True, env={**os.environ, "PATH": path})
    succeed("-t_srs", "EPSG:32632", "-tolerance", "200m", "expected.gpkg", "coast.gpkg")
    assert shapes("smooth.gpkg") == shapes("expected.gpkg")
