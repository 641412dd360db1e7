"""A GeoPackage with a little of everything that a packed file keeps, and a way to compare two.

fixtures/version1.tsp is this, packed by version 0.1.0 with -tolerance 0.5 -m_tolerance 2.
"""
import math

from osgeo import gdal, ogr

import datasets
import packing


def field(name, kind, **settings):
    definition = ogr.FieldDefn(name, kind)
    for key, value in settings.items():
        getattr(definition, "Set" + key)(value)
    return definition


def make(path):
    dataset = datasets.open_for_writing(path)
    dataset.AddFieldDomain(ogr.CreateCodedFieldDomain("kinds", "of water", ogr.OFTInteger,
                                                      ogr.OFSTNone, {1: "brook", 2: None}))
    dataset.AddFieldDomain(ogr.CreateRangeFieldDomain("depths", "", ogr.OFTReal, ogr.OFSTNone,
                                                      0, True, 9.5, False))
    dataset.AddFieldDomain(ogr.CreateGlobFieldDomain("names", "", ogr.OFTString, ogr.OFSTNone, "*"))
    del dataset
    river = [(500000 + 10 * i, 6000000 + round(80 * math.sin(i / 7), 3), 300 - i * i / 64)
             for i in range(60)]
    wkts = [packing.line(river), packing.line([(500100, 6000500, 350)] + river[40:20:-1]),
            packing.line([(x, y + 900, z, x / 2) for x, y, z in river[:30]], "ZM"),
            "POLYGON ((0 0,90 0,120 45,90 90,0 90,0 0),(9 9,9 10,10 10,9 9))",
            "GEOMETRYCOLLECTION Z (POINT Z (0.1 0.2 0.3),LINESTRING Z (5 5 0,6 6 1e300,7 5 0))",
            "LINESTRING Z (1 1 0,1 3 3,1 4 6,1 3 9,1 1 12)", "MULTIPOINT EMPTY", None]
    fields = [field("name", ogr.OFTString, Width=20, AlternativeName="Name", DomainName="names"),
              field("kind", ogr.OFTInteger, Default="1", Nullable=False, DomainName="kinds"),
              field("big", ogr.OFTInteger64, Unique=True),
              field("depth", ogr.OFTReal, DomainName="depths"),
              field("dry", ogr.OFTInteger, SubType=ogr.OFSTBoolean),
              field("day", ogr.OFTDate), field("seen", ogr.OFTDateTime)]
    values = [{"name": "Þjórsá", "kind": 2, "big": -2 ** 63, "depth": 0.1, "dry": 1,
               "day": "1999-12-31", "seen": "2020-02-29T23:59:58.125Z"}, {"name": "", "kind": 1}]
    datasets.make(path, wkts, name="water", kind=ogr.wkbUnknown, fields=fields,
                  values=values + [{"kind": 1}] * 6, fids=[3, 4, 9, 10, 11, 12, 13, 2 ** 40],
                  options=["FID=key", "GEOMETRY_NAME=shape", "DESCRIPTION=Running water"])
    return datasets.make(path, [None, None], name="notes", kind=ogr.wkbNone, epsg=None)


def domain_description(domain):
    if domain.GetDomainType() == ogr.OFDT_CODED:
        return domain.GetDescription(), domain.GetEnumeration()
    if domain.GetDomainType() == ogr.OFDT_GLOB:
        return domain.GetGlob()
    return (domain.GetMinAsDouble(), domain.IsMinInclusive(), domain.GetMaxAsDouble(),
            domain.IsMaxInclusive())


def description(path):
    """All but the geometries."""
    dataset = gdal.OpenEx(path)
    layers = {}
    for layer in map(dataset.GetLayer, range(dataset.GetLayerCount())):
        crs = layer.GetSpatialRef()
        layers[layer.GetName()] = (
            layer.GetFIDColumn(), layer.GetGeometryColumn(), layer.GetMetadata().get("DESCRIPTION"),
            crs and crs.GetAuthorityCode(None), [(f.GetFID(), f.items()) for f in layer],
            [(f.name, f.type, f.GetSubType(), f.width, f.precision, f.IsNullable(), f.IsUnique(),
              f.GetDefault(), f.GetAlternativeName(),
              f.GetDomainName() and domain_description(dataset.GetFieldDomain(f.GetDomainName())))
             for f in layer.schema])
    return layers
