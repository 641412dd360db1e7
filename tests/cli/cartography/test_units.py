"""Lengths with a unit, and the map scale."""
import pytest

from command import fail
from datasets import make
from small_layers import jagged, line, smooth

US_FOOT = 1200 / 3937


@pytest.mark.parametrize("epsg, options, wanted", [
    (32632, ("-tolerance", "0.5km"), 500),
    (32632, ("-tolerance", "100ft"), 30.48),
    (2263, ("-tolerance", "50m"), 50 / US_FOOT),
    (2263, ("-tolerance", "50"), 50),
    (4326, ("-tolerance", "1nmi"), 1852),
    (32632, ("-scale", "1:250000"), 50),
    (2263, ("-scale", "1:250000"), 50 / US_FOOT),
])
def test_a_length_is_converted(epsg, options, wanted):
    result = smooth([line(jagged(0, 50, 9, 1))], *options, epsg=epsg)
    assert result.report["tolerance"] == pytest.approx(wanted, rel=1e-12)


@pytest.mark.parametrize("options, status, cause", [
    (("-tolerance", "5furlongs"), 2, "furlongs"),
    (("-scale", "2:5"), 2, "1:250000"),
    (("-tolerance", "50m"), 1, "coordinate system"),
    (("-scale", "1:5000"), 1, "coordinate system"),
    (("-scale", "1:5000", "-tolerance", "1"), 1, "only one"),
])
def test_a_length_that_means_nothing_is_refused(options, status, cause):
    assert cause in fail(*options, "out.gpkg", make("in.shp", epsg=None), status=status)
