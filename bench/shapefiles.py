"""Reads and writes the benchmark's layers."""
from pathlib import Path
from typing import Iterable, Iterator

from osgeo import gdal, ogr, osr

gdal.UseExceptions()
ogr.UseExceptions()
osr.UseExceptions()


def crs_of(epsg: int) -> osr.SpatialReference:
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(epsg)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs


def create_shapefile(path: Path, epsg: int, geometry_type: int, field: str) -> ogr.DataSource:
    dataset = ogr.GetDriverByName("ESRI Shapefile").CreateDataSource(str(path))
    layer = dataset.CreateLayer(path.stem, crs_of(epsg), geometry_type)
    layer.CreateField(ogr.FieldDefn(field, ogr.OFTInteger))
    return dataset


def write_geometries(path: Path, epsg: int, geometry_type: int,
                     rows: Iterable[tuple[int, ogr.Geometry]], field: str = "id") -> None:
    """Shells must run clockwise: GDAL's own check of that is quadratic in the number of rings."""
    gdal.SetConfigOption("SHAPE_REWIND_ON_WRITE", "NO")
    dataset = create_shapefile(path, epsg, geometry_type, field)
    layer = dataset.GetLayer(0)
    for value, geometry in rows:
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetField(field, value)
        feature.SetGeometry(geometry)
        layer.CreateFeature(feature)
    gdal.SetConfigOption("SHAPE_REWIND_ON_WRITE", None)


def read_geometries(path: Path) -> Iterator[ogr.Geometry]:
    """One for each feature; an empty collection stands for none."""
    dataset = ogr.Open(str(path))
    for feature in dataset.GetLayer(0):
        geometry = feature.GetGeometryRef()
        yield ogr.Geometry(ogr.wkbGeometryCollection) if geometry is None else geometry.Clone()


def paths_of(geometry: ogr.Geometry) -> Iterator[ogr.Geometry]:
    for part in geometry:
        yield from paths_of(part)
    if geometry.GetPointCount() and not geometry.GetGeometryCount():
        yield geometry


def points_in(geometry: ogr.Geometry) -> int:
    """The joint between two members of a compound curve counts twice, as it is stored twice."""
    return sum(path.GetPointCount() for path in paths_of(geometry))


def count_vertices(path: Path) -> int:
    return sum(map(points_in, read_geometries(path)))
