"""What the oracles of tests/support do not ask of the top-down method."""
from statistics import mean

import pytest
from command import SAMPLES, report
from drawing import PARTS, draw, write_wkt
from layers import Layer
from shapely import wkt

TOPDOWN = ("-method", "topdown")
BAYS = "POLYGON((0 0,300 -20,600 0,620 200,400 180,380 400,200 330,90 420,-30 250,0 0))"


def smooth_lakes(*options):
    """Pairs of new and old shapes."""
    lakes = SAMPLES / "lakes.shp"
    run = draw(lakes, "-where", "FID >= 20 AND FID < 50", "-tolerance", 600, *options, *TOPDOWN)
    assert run.report["unsmoothed_share"] < 0.01 and len(run.output.shapes) == 30
    return zip(run.output.shapes, Layer(lakes).shapes[20:50])


def test_on_average_it_compresses_as_well_as_the_thesis():
    runs = [report("-where", where, *TOPDOWN, f"{name}.gpkg", SAMPLES / f"{name}.shp")
            for name, (where, _) in PARTS.items()]
    assert mean(run["control_points"] / run["input_vertices"] for run in runs) <= 0.55
    assert all(run["unsmoothed_share"] < 0.001 for run in runs)


def test_one_sided_output_covers_its_input():
    assert all(new.covers(old) for new, old in smooth_lakes("-inside", 0))


def test_one_sided_output_is_covered_by_its_input():
    assert all(old.covers(new) for new, old in smooth_lakes("-outside", 0))


def test_a_band_is_kept_where_there_is_room():
    run = draw(write_wkt(BAYS), "-outside", 40, "-inside", -10, *TOPDOWN)
    (new,), old = run.output.shapes, wkt.loads(BAYS)
    assert run.report["unsmoothed_share"] == 0 and run.report["off_band_share"] == 0
    assert new.covers(old.buffer(10)) and old.buffer(40.01, 64).covers(new)


def test_the_clearance_holds():
    source = write_wkt("LINESTRING(0 0,50 40,100 0,150 40,200 0)",
                       "LINESTRING(0 90,50 52,100 90,150 52,200 90)")
    run = draw(source, "-tolerance", 20, "-clearance", 10, *TOPDOWN)
    assert run.report["unsmoothed_share"] == 0
    assert run.output.shapes[0].distance(run.output.shapes[1]) >= 10


@pytest.mark.parametrize("shapes", [[], ["POINT(1 1)"], ["LINESTRING(0 0,1 0)"]])
def test_layers_with_nothing_to_smooth(shapes):
    run = draw(write_wkt(*shapes), "-tolerance", 1, *TOPDOWN)
    assert [shape.wkt for shape in run.output.shapes] == [wkt.loads(text).wkt for text in shapes]
    assert len(run.zones.shapes) == run.report["edges"]
