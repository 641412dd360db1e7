"""min_area, whose rules tests/cli/small/ tests."""
import geopandas
import shapely
import toposmooth
from small_data import cog


def test_a_dropped_row_comes_back_empty_and_is_listed():
    islet = shapely.box(5000, 0, 5010, 10)
    data = geopandas.GeoSeries([cog(), islet], index=["land", "islet"], crs="EPSG:32632")
    result = toposmooth.run(data, 50, min_area="1ha", drop_features=True)
    assert result.data.is_empty.tolist() == [False, True]
    (ring,) = result.removed
    assert ring.row == "islet" and ring.geometry.equals(islet.exterior)
