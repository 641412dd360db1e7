"""GPX tracks and routes are smoothed as lines, with the heights and times of their points."""
import datetime
import pathlib
from xml.etree import ElementTree

import pytest
from osgeo import ogr

from command import succeed
from datasets import is_smooth, is_smoothed, layer_names, make, rows

START = datetime.datetime(2020, 2, 29, 23, 58, tzinfo=datetime.timezone.utc)
COUNT = 6


def points(tag, lat, more=""):
    return "".join(
        f'<{tag} lat="{lat + 0.001 * (i % 2)}" lon="{14 + 0.002 * i}"><ele>{300 + i}</ele>'
        f"<time>{(START + datetime.timedelta(minutes=i)).isoformat()}</time>{more}</{tag}>"
        for i in range(COUNT))


def track(*segments):
    parts = "".join(f"<trkseg>{segment}</trkseg>" for segment in segments)
    return f"<trk><name>walk</name>{parts}</trk>"


def save(content):
    pathlib.Path("in.gpx").write_text(
        '<?xml version="1.0"?><gpx version="1.1" creator="test" '
        f'xmlns="http://www.topografix.com/GPX/1/1">{content}</gpx>')
    return "in.gpx"


def check_line(element, tag):
    """The heights and the times rose in step, and still do."""
    found = element.findall("{*}" + tag)
    line = ogr.Geometry(ogr.wkbLineString)
    for point in found:
        line.AddPoint_2D(float(point.get("lon")), float(point.get("lat")))
    heights = [float(point.findtext("{*}ele")) - 300 for point in found]
    minutes = [(datetime.datetime.fromisoformat(point.findtext("{*}time").replace("Z", "+00:00"))
                - START).total_seconds() / 60 for point in found]
    assert is_smooth(line) and minutes == sorted(minutes)
    assert (minutes[0], minutes[-1]) == (0, COUNT - 1)
    assert heights == pytest.approx(minutes, abs=1e-4)


@pytest.mark.parametrize("layers", [[], ["tracks"]])
def test_a_track_is_written_once_with_its_times_and_heights(layers):
    assert succeed("out.gpx", save(track(points("trkpt", 46))), *layers).stderr == ""
    written, = ElementTree.parse("out.gpx").getroot().findall("{*}trk")
    assert written.findtext("{*}name") == "walk" and is_smoothed("out.gpx", "tracks")
    check_line(written.find("{*}trkseg"), "trkpt")


def test_waypoints_routes_and_segments_together():
    succeed("out.gpx", save('<wpt lat="45" lon="14"><name>hut</name></wpt>'
                            f'<rte>{points("rtept", 47)}</rte>'
                            + track(points("trkpt", 46), points("trkpt", 48))))
    root = ElementTree.parse("out.gpx").getroot()
    assert root.findtext("{*}wpt/{*}name") == "hut"
    check_line(root.find("{*}rte"), "rtept")
    first, second = root.findall("{*}trk/{*}trkseg")
    check_line(first, "trkpt")
    check_line(second, "trkpt")


def test_elsewhere_the_times_are_measures_or_are_said_to_be_lost():
    succeed("out.gpkg", save(track(points("trkpt", 46))))
    row, = rows("out.gpkg")
    assert layer_names("out.gpkg") == ["tracks"]
    assert row.geometry.GetGeometryRef(0).GetPointZM(0)[2:] == (300, START.timestamp())
    assert "loses its times" in succeed("out.geojson", "in.gpx").stderr


def test_other_fields_of_the_points_are_said_to_be_lost():
    source = save(track(points("trkpt", 46, "<hdop>2</hdop>")))
    assert "lose 'hdop'" in succeed("out.gpx", source).stderr
    assert "times" in succeed("-sql", "SELECT * FROM tracks", "out.gpkg", source).stderr


@pytest.mark.parametrize("output", ["out.gpx", "out.dxf"])
def test_a_field_that_the_format_has_no_place_for_is_named(output):
    assert "field 'n' is left out" in succeed(output, make("in.gpkg")).stderr
