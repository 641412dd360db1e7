"""Text formats print the shortest digits that read back exactly. Python's repr() is the oracle."""
import csv
import decimal
import gzip
import json
import pathlib
import random
import re

import pytest
from osgeo import ogr

from command import succeed
from datasets import fields, make, make_geojson

# An attribute that looks like coordinates in every syntax.
DECOY = ('LINESTRING (31.287890999999998 1.50), "coordinates": [ 2.50 ] \\" '
         "<coordinates>3.50</coordinates>")


def numbers(count, seed):
    generator = random.Random(seed)
    drawn = (round(generator.uniform(0.1, 80) * generator.choice([-1, 1]), generator.randint(1, 17))
             for _ in range(2 * count))
    return list(dict.fromkeys(drawn))[:count]  # all different, so that the line is simple


def make_locked(values, path="in.gpkg"):
    line = ",".join(f"{x!r} {y!r}" for x, y in zip(sorted(values[::2]), values[1::2]))
    make(path, [f"LINESTRING ({line})"], epsg=4326, fields=[ogr.FieldDefn("note")],
         values=[{"note": DECOY}])
    return ["-lock", "1 = 1", path]


def plain(value):
    return format(decimal.Decimal(repr(value)).normalize(), "f")


@pytest.mark.parametrize("output, pattern", [
    ("out.geojson", r'"coordinates": ?\[\[(.*)\]\]'),
    ("out.geojsonl", r'"coordinates": ?\[\[(.*)\]\]'),
    ("out.csv", r'^"LINESTRING \((.*?)\)'), ("out.gml", r"<gml:posList>(.*?)<"),
    ("out.jml", r"<gml:coordinates>(.*?)<"), ("out.gmt", r"^([-\d].*)"),
    ("-f KML out.kml", r"<coordinates>(.*?)<")])
def test_the_shortest_digits_and_the_attributes_as_they_were(output, pattern):
    values = numbers(4000, 1) + [31.287891, 85.0, 9.999999999999998, 0.9999999999999999]
    *lock, source = make_locked(values)
    succeed(*lock, *output.split(), source)
    path = output.split()[-1]
    found = re.findall(pattern, pathlib.Path(path).read_text(), re.MULTILINE)
    assert sorted(re.findall(r"[-\d.e]+", " ".join(found))) == sorted(map(plain, values))
    assert "31.287890999999998 1.50" in pathlib.Path(path).read_text()
    if not path.endswith(("kml", "gmt")):
        assert fields(path)[0]["note"] == DECOY


def test_small_coordinates_are_exact_in_geojson():
    values = [1.2345678901234567e-9, 0.0012345678901234567, 0.00001, -0.07]
    *lock, source = make_locked(values)
    succeed(*lock, "out.geojson", source)
    assert f"[[{plain(values[0])},{plain(values[1])}],[0.00001,-0.07]]" in pathlib.Path(
        "out.geojson").read_text()


def test_properties_that_hold_coordinates_stay():
    line = {"type": "LineString", "coordinates": [[0.1, 0.2], [1.1, 2.2]]}
    properties = {"shape": {"coordinates": [1.0, 2.0]}, "bbox": [1.0, 2.0]}
    succeed("out.geojson", make_geojson("in.geojson", [({"properties": properties}, line)]))
    written = json.loads(pathlib.Path("out.geojson").read_text())["features"][0]
    assert repr(written["properties"]) == repr(properties) and written["geometry"] == line


def test_csv_with_another_separator_in_a_folder_or_zipped():
    *lock, source = make_locked([0.1, 31.287891, 2.0, 3.0])
    succeed(*lock, "-f", "CSV", "-lco", "SEPARATOR=SEMICOLON", "folder", source)
    with open("folder/lines.csv", newline="") as file:
        assert list(csv.reader(file, delimiter=";"))[1] == ["LINESTRING (0.1 31.287891,2 3)", DECOY]
    succeed(*lock, "/vsigzip/out.geojson.gz", source)
    with gzip.open("out.geojson.gz", "rt") as file:
        assert "[[0.1,31.287891],[2,3]]" in file.read()


@pytest.mark.parametrize("output", ["out.geojson", "out.csv", "out.gpx"])
def test_a_grid_has_few_digits_and_heights_keep_theirs(output):
    make("in.gpkg", ["LINESTRING Z (31.123 8.3 1.0625,31.5 8.9 2.5,31.9 8.3 3.03125)"], epsg=4326,
         kind=ogr.wkbLineString25D, fields=[], values=[{}])
    succeed("-tolerance", "10km", "-precision", 0.01, output, "in.gpkg")
    text = pathlib.Path(output).read_text()
    assert len(re.findall(r"\b31\.\d\d?\b", text)) > 3 and not re.search(r"\b(31|8)\.\d{3}", text)
    assert "1.0625" in text and "3.03125" in text
