"""Vector tiles, decoded by Mapbox's library and judged by GEOS. Lengths are in steps of a tile."""
import collections
import itertools
import re

import numpy as np
import pytest
from osgeo import gdal, ogr
from shapely import affinity, geometry, wkt
from shapely.ops import transform, unary_union

import decode
from command import SAMPLES, fail, report, succeed
from datasets import make
from layers import Layer

PIXEL = 16


def group(pieces, key):
    groups = collections.defaultdict(list)
    for piece in pieces:
        groups[key(piece)].append(piece)
    return groups


def whole_features(pieces, zoom):
    """Each feature, put together again from its tiles."""
    by_id = group([piece for piece in pieces if piece.zoom == zoom], lambda piece: piece.id)
    return {key: unary_union([piece.shape for piece in own]) for key, own in by_id.items()}


def holes(shape):
    return sum(len(part.interiors) for part in getattr(shape, "geoms", [shape]))


def in_mercator(text, zoom):
    """From WKT in the steps of a zoom."""
    step = decode.HALF_WORLD / 2048 / 2 ** zoom
    moved = transform(lambda x, y: (np.array(x) * step - decode.HALF_WORLD,
                                    decode.HALF_WORLD - np.array(y) * step), wkt.loads(text))
    return moved.wkt


@pytest.mark.parametrize("name, options", [
    ("out.mbtiles", []), ("out", ["-f", "MVT", "-as", "lines"]), ("out.pmtiles", [])])
def test_a_coverage_is_whole_and_within_a_pixel_at_every_zoom(name, options):
    if name.endswith("pmtiles") and not gdal.GetDriverByName("PMTiles"):
        assert "format" in fail("-zooms", "3-6", name, SAMPLES / "provinces.shp")
        return
    gdal.VectorTranslate("in.shp", str(SAMPLES / "provinces.shp"), dstSRS="EPSG:4326")
    figures = report("-zooms", "3-6", "-min_area", 0, *options, name, "in.shp")
    source, pieces = Layer("in.shp"), decode.tiles(name)
    assert [level["zoom"] for level in figures["zooms"]] == [3, 4, 5, 6]
    assert {piece.zoom for piece in pieces} == {3, 4, 5, 6} and figures["warnings"] == []
    assert all(p.shape.is_valid and p.properties == source.attributes[p.id] for p in pieces)
    for level in figures["zooms"]:
        found = whole_features(pieces, level["zoom"])
        wanted = [transform(decode.steps_of_lonlat(level["zoom"]), s) for s in source.shapes]
        assert sorted(found) == list(range(len(wanted)))
        farthest = max(found[i].boundary.hausdorff_distance(s.boundary)
                       for i, s in enumerate(wanted))
        assert PIXEL / 2 < farthest <= level["max_deviation"] / level["precision"] <= PIXEL
        union = unary_union(list(found.values()))
        assert union.area == sum(shape.area for shape in found.values())  # no overlap
        assert holes(union) == holes(unary_union(source.shapes))  # no gap
    # Where two tiles both have a place, they have exactly the same there.
    for own in group(pieces, lambda piece: (piece.zoom, piece.id)).values():
        for a, b in itertools.combinations(own, 2):
            both = a.tile.buffer(80, join_style=2) & b.tile.buffer(80, join_style=2)
            assert ((a.shape ^ b.shape) & both).area == 0


def test_the_cut_at_a_tiles_edge_sweeps_over_nothing():
    """At x = 4176, where the first tile ends, the line is 0.4 above the nearest grid point."""
    line, well = "LINESTRING (3176 1000,5676 1001)", "POINT (4000 1000)"
    make("in.gpkg", [in_mercator(line, 1), in_mercator(well, 1)], epsg=3857, kind=ogr.wkbUnknown)
    succeed("-zooms", 1, "-lock", "n >= 0", "out.mbtiles", "in.gpkg")
    first = {piece.id: piece.shape for piece in decode.tiles("out.mbtiles") if piece.x == 0}
    assert first[2].equals(wkt.loads(well)) and first[1].bounds[2] == 4176
    assert first[1].disjoint(first[2])


def test_a_polygon_that_touches_a_tiles_edge_is_not_redrawn():
    """A notch and a hole each reach the edge of the first tile's buffer with one vertex."""
    polygon = wkt.loads("POLYGON ((-99 90,200 90,200 400,-99 400,-99 330,0 330,80 300,0 270,"
                        "-99 270,-99 90),(80 200,40 190,40 210,80 200),(0 99,2 99,0 101,0 99))")
    placed = [affinity.translate(affinity.rotate(polygon, 90 * i, origin=(0, 0)),
                                 4096 * (9 + 3 * i), 4096 * (20 + 5 * i)) for i in range(20)]
    make("in.gpkg", [in_mercator(p.wkt, 7) for p in placed], epsg=3857, kind=ogr.wkbPolygon)
    succeed("-zooms", 7, "-lock", "n >= 0", "out.mbtiles", "in.gpkg")
    pieces = decode.tiles("out.mbtiles")
    assert len(pieces) == 40
    for piece in pieces:
        assert piece.shape.equals(placed[piece.id - 1] & piece.tile.buffer(80, join_style=2))


@pytest.mark.parametrize("name, options", [("out.mbtiles", []), ("out", ["-f", "MVT"])])
def test_the_world_has_straight_edges_and_no_tile_beyond_them(name, options):
    make("in.gpkg", ["POLYGON ((-180 -90,180 -90,180 -70,90 -75,0 -68,-90 -76,-180 -70,-180 -90))",
                     "POLYGON ((170 10,190 10,190 30,170 30,170 10))", "POINT (0 88)"],
         epsg=4326, kind=ogr.wkbUnknown)
    warnings = succeed("-zooms", "0-1", *options, name, "in.gpkg").stderr
    assert "1 at zoom 1, such as FID 3" in warnings
    assert all(0 <= min(x, y) <= max(x, y) < 2 ** z for z, x, y, _ in decode.stored_tiles(name))
    pole, island = whole_features(decode.tiles(name), 0).values()
    assert pole.covers(geometry.box(0, 3600, 4096, 4096)) and pole.bounds[3] == 4096
    west, east = (island & geometry.LineString([(x, 0), (x, 4096)]) for x in (0, 4096))
    assert west.bounds[1::2] == east.bounds[1::2] and west.length > 200


def missing_by_zoom(warnings):
    lacking = "".join(text for text in warnings if "lack" in text)
    return {int(zoom): int(count) for count, zoom in re.findall(r"(\d+) at zoom (\d+)", lacking)}


@pytest.mark.parametrize("options, zooms", [
    (["-zooms", "0-3"], range(4)), (["-as", "lines"], range(6)),
    (["-as", "lines", "-dsco", "MINZOOM=4", "-dsco", "MAX_FEATURES=50"], range(4, 6))])
def test_each_missing_feature_is_counted(options, zooms):
    figures = report(*options, "out.mbtiles", SAMPLES / "lakes.shp")
    found = group(decode.tiles("out.mbtiles"), lambda piece: piece.zoom)
    missing = {zoom: 213 - len({piece.id for piece in found[zoom]}) for zoom in zooms}
    assert missing_by_zoom(figures["warnings"]) == {z: n for z, n in missing.items() if n} != {}
    assert all(z["missing_features"] == missing[z["zoom"]] for z in figures.get("zooms", []))


def test_features_without_ids_are_not_said_to_be_all_there():
    figures = report("-zooms", 3, "-explodecollections", "out.mbtiles", make("in.gpkg"))
    assert figures["zooms"][0]["missing_features"] is None
    assert "could not be counted" in figures["warnings"][0]


def test_a_few_specks_are_kept_and_an_invalid_polygon_is_repaired():
    shapes = ["POLYGON ((4000 100,4300 400,4300 100,4000 400,4000 100))",
              "POLYGON ((900 900,900.3 900,900 900.3,900 900))"]
    make("in.gpkg", [in_mercator(text, 1) for text in shapes], epsg=3857, kind=ogr.wkbPolygon)
    assert "repaired" in succeed("-zooms", "1-1", "out.mbtiles", "in.gpkg").stderr
    bowtie, speck = whole_features(decode.tiles("out.mbtiles"), 1).values()
    assert bowtie.area == pytest.approx(45000, rel=0.1) and 0 < speck.area < PIXEL


def test_layers_locks_barriers_and_options_reach_every_zoom():
    wave = "LINESTRING (" + ",".join(f"{1000 + 20 * i} {{0}}{i % 2}0" for i in range(9)) + ")"
    for name, y in [("locked", 10), ("free", 20)]:
        make("in.gpkg", [in_mercator(wave.format(y), 2)], epsg=3857, name=name,
             fields=[ogr.FieldDefn("kind")], values=[{"kind": name}])
    make("walls.gpkg", [in_mercator("LINESTRING (0 0,9 9)", 2)], epsg=3857)
    figures = report("-zooms", "1-3", "-lock", "kind = 'locked'", "-barrier", "walls.gpkg",
                     "-tolerance", "30km", "-dsco", "EXTENT=8192", "-preview", "page.html",
                     "out.mbtiles", "in.gpkg")
    pieces = decode.tiles("out.mbtiles")
    assert sorted((p.zoom, p.layer, p.extent) for p in pieces) == [
        (zoom, name, 8192) for zoom in (1, 2, 3) for name in ("free", "locked")]
    for piece in pieces:
        height = piece.shape.bounds[3] - piece.shape.bounds[1]
        assert (height == 5 * 2 ** piece.zoom) == (piece.layer == "locked")
    assert [level["tolerance"] + 2 * level["precision"] for level in figures["zooms"]] == \
        pytest.approx([78271.517, 39135.758, 30000])


@pytest.mark.parametrize("words, status, said", [
    ("-zooms 5-3", 2, "0-8"), ("-zooms 0-23", 2, "22"), ("-zooms -3", 2, "-3"),
    ("-zooms 1-x", 2, "1-x"), ("-zooms 1 -precision 5", 2, "-precision"),
    ("-zooms 1 -as arcs", 2, "arcs"), ("-zooms 1 -dsco MAX_SIZE=900", 2, "MAX_SIZE"),
    ("-zooms 1 -dsco EXTENT=256", 2, "EXTENT"), ("-zooms 1 -f GPKG", 1, "for tiles"),
    ("-zooms 1 -a_srs NONE", 1, "no CRS")])
def test_refusals(words, status, said):
    assert said in fail(*words.split(), "out.mbtiles", make("in.gpkg"), status=status)


@pytest.mark.parametrize("options", [["-zooms", 1], ["-dsco", "MAXZOOM=1"]])
def test_an_empty_part_is_left_out(options):
    square = in_mercator("POLYGON ((100 100,900 100,900 900,100 900,100 100))", 1)
    parts = f"MULTIPOLYGON (EMPTY,{square[len('POLYGON '):]})"
    make("in.gpkg", [parts, f"GEOMETRYCOLLECTION ({parts},POINT EMPTY)"], epsg=3857,
         kind=ogr.wkbUnknown)
    succeed(*options, "-lock", "n >= 0", "out.mbtiles", "in.gpkg")
    found = whole_features(decode.tiles("out.mbtiles"), 1)
    assert [shape.area for shape in found.values()] == [800 * 800] * 2


def test_independent_features_may_reach_the_edge_of_the_world():
    make("in.gpkg", ["LINESTRING (170 10,175 20,180 10)", "LINESTRING (0 70,10 80,20 89)"],
         epsg=4326, kind=ogr.wkbLineString)
    succeed("-zooms", 0, "-independent", "out.mbtiles", "in.gpkg")
    east, north = whole_features(decode.tiles("out.mbtiles"), 0).values()
    assert east.bounds[2] == 4096 and north.bounds[1] == 0
