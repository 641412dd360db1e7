"""Running the command and ogr2ogr side by side, and describing all that they should agree on."""
import os

import pytest
from osgeo import gdal, ogr

from command import succeed
from datasets import make, paths, zigzags

# The manual's defaults that differ from ogr2ogr's, by extension.
DEFAULTS = {"shp": ["ENCODING=UTF-8"], "sqlite": ["LAUNDER=NO"], "fgb": ["SPATIAL_INDEX=NO"],
            "csv": ["GEOMETRY=AS_WKT", "CREATE_CSVT=YES", "GEOMETRY_NAME=WKT"]}
# The date of writing, and the bounds that give a MapInfo table its certified grid.
OWN_METADATA = ("DBF_DATE_LAST_UPDATE", "BOUNDS")
DRIVERS = {"gdb": "OpenFileGDB", "kml": "LIBKML", "kmz": "LIBKML", "parquet": "Parquet",
           "arrow": "Arrow", "geojson": "GeoJSON", "gml": "GML"}

# ogr2ogr's faster way of copying fails between some formats, and changes widths between others.
gdal.SetConfigOption("OGR2OGR_USE_ARROW_API", "NO")


def extension(path):
    return path.rpartition(".")[2]


def need_driver(path):
    name = DRIVERS.get(extension(path))
    driver = name and gdal.GetDriverByName(name)
    if name and not (driver and driver.GetMetadataItem(gdal.DCAP_CREATE)):
        pytest.skip(f"this GDAL cannot write {name}")


def ogr2ogr(output, source, *options):
    need_driver(output)
    words = [word for option in DEFAULTS.get(extension(output), []) for word in ("-lco", option)]
    if extension(output) in DRIVERS:
        words += ["-f", DRIVERS[extension(output)]]
    gdal.VectorTranslate(output, source, options=[*words, *map(str, options)])
    return output


def field(name, kind, subtype=ogr.OFSTNone, width=0, precision=0):
    definition = ogr.FieldDefn(name, kind)
    definition.SetSubType(subtype)
    definition.SetWidth(width)
    definition.SetPrecision(precision)
    return definition


def make_rivers(path, wkts=None, kind=ogr.wkbLineString):
    """Four features with gaps in their FIDs, the usual types of field, a null, and metadata."""
    fields = [field("title", ogr.OFTString, width=30), field("rank", ogr.OFTInteger),
              field("big", ogr.OFTInteger64), field("depth", ogr.OFTReal),
              field("dry", ogr.OFTInteger, ogr.OFSTBoolean), field("seen", ogr.OFTDate)]
    values = [{"title": title, "rank": i - 1, "big": 2 ** 40 + i, "depth": i / 8, "dry": i % 2,
               "seen": f"2020/02/{26 + i}"}
              for i, title in enumerate(["Ærø", 'a "b", <c> & d', "007", None])]
    make(path, wkts or zigzags(4), name="rivers", kind=kind, fields=fields, values=values,
         fids=[2, 3, 7, 20])
    dataset = gdal.OpenEx(path, gdal.OF_VECTOR | gdal.OF_UPDATE)
    dataset.SetMetadataItem("AUTHOR", "the survey")
    dataset.GetLayer(0).SetMetadataItem("LICENCE", "CC0")
    return path


def describe_geometry(geometry):
    """What smoothing keeps: the type, and the ends of each open path, to seven digits or so."""
    if geometry is None:
        return None
    geometry, kind = geometry.GetLinearGeometry(), geometry.GetGeometryType()
    ends = [value for path in paths(geometry) if not path.IsEmpty()
            and path.GetPoint(0) != path.GetPoint(path.GetPointCount() - 1)
            for i in (0, path.GetPointCount() - 1) for value in path.GetPointZM(i)]
    return kind, len(paths(geometry)), pytest.approx(ends, rel=1e-7)


def describe_layer(layer):
    crs = layer.GetSpatialRef()
    features = list(layer)
    return {
        "crs": crs and crs.ExportToWkt(),
        "columns": (layer.GetFIDColumn(), layer.GetGeometryColumn()),
        "type": layer.GetGeomType(),
        "fields": [(f.name, f.GetTypeName(), f.GetSubType(), f.width, f.precision, f.IsNullable(),
                    f.GetDefault()) for f in layer.schema],
        "metadata": {key: value for key, value in layer.GetMetadata().items()
                     if key not in OWN_METADATA},
        "fids": [f.GetFID() for f in features],
        "values": [{**f.items(), "WKT": None} for f in features],
        "styles": [f.GetStyleString() for f in features],
        "geometries": [describe_geometry(f.geometry()) for f in features]}


def describe(path):
    dataset = gdal.OpenEx(path, gdal.OF_VECTOR)
    layers = [dataset.GetLayer(i) for i in range(dataset.GetLayerCount())]
    return {"metadata": dataset.GetMetadata(),
            **{f"{layer.GetName()}: {key}": value
               for layer in layers for key, value in describe_layer(layer).items()}}


def plain(description):
    """Only one side of a comparison may be approximate."""
    for key in description:
        if key.endswith(": geometries"):
            description[key] = [g and (*g[:2], g[2].expected) for g in description[key]]
    return description


def twins(name, source, *options, only_theirs=()):
    """Returns descriptions of what the command and ogr2ogr write under one name."""
    for folder in "ours", "theirs":
        os.makedirs(folder, exist_ok=True)
    ogr2ogr("theirs/" + name, source, *options, *only_theirs)
    succeed(*options, "ours/" + name, source)
    return plain(describe("ours/" + name)), describe("theirs/" + name)
