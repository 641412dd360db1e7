"""The caller's data, of whatever kind, as rows with a label and a geometry; and the way back.

pandas and GeoPandas are not imported here: a caller who passes their objects has done that.
"""
from __future__ import annotations

import sys
from typing import Any, Hashable

import numpy
import shapely

Array = Any  # of NumPy


def is_a(data: object, module: str, name: str) -> bool:
    return module in sys.modules and isinstance(data, getattr(sys.modules[module], name))


def objects(items: Any) -> Array:
    """A flat array of the items themselves, even if they are sequences."""
    return numpy.fromiter(items, object, len(items))


class Rows:
    """A list or a tuple. The other kinds of data are subclasses."""
    crs: Any = None

    def __init__(self, data: Any) -> None:
        self.data = data
        self.geometries = self.flattened()

    def __len__(self) -> int:
        return len(self.geometries)

    def flattened(self) -> Array:
        return objects(self.data)

    def rebuilt(self, geometries: Array) -> Any:
        """The data with these geometries in place of its own."""
        return tuple(geometries) if isinstance(self.data, tuple) else list(geometries)

    def label(self, position: int) -> Hashable:
        return position

    def has_column(self, name: object) -> bool:
        return False

    def values(self, given: Any, what: str) -> Array:
        """One value for each row, from a column's name or an array. A missing one is None."""
        if isinstance(given, str):
            raise ValueError(f"{what}: the data has no column {given!r}")
        values = numpy.asarray(given, object).ravel()
        if len(values) != len(self):
            raise ValueError(f"{what} has {len(values)} values for {len(self)} rows")
        is_missing = sys.modules["pandas"].isna(values) if "pandas" in sys.modules else (
            values != values)
        return numpy.where(is_missing, numpy.array(None), values)

    def wkb(self, what: str = "row") -> Array:
        wrong = numpy.flatnonzero(~shapely.is_valid_input(self.geometries))
        if len(wrong):
            raise ValueError(f"{what} {self.label(int(wrong[0]))!r}: a value of type "
                             f"{type(self.geometries[wrong[0]]).__name__} is no Shapely geometry")
        return shapely.to_wkb(self.geometries)

    def from_wkb(self, wkb: Array) -> Array:
        """The results as geometries, with what ISO WKB cannot hold: LinearRings and SRIDs."""
        geometries = shapely.from_wkb(wkb)
        is_ring = shapely.get_type_id(self.geometries) == shapely.GeometryType.LINEARRING
        for position in numpy.flatnonzero(is_ring):
            geometries[position] = shapely.LinearRing(geometries[position].coords)
        srids = shapely.get_srid(self.geometries)
        geometries[srids > 0] = shapely.set_srid(geometries[srids > 0], srids[srids > 0])
        return geometries


class OneGeometry(Rows):
    def flattened(self) -> Array:
        return objects([self.data])

    def rebuilt(self, geometries: Array) -> Any:
        return geometries[0]


class ShapelyArray(Rows):
    def flattened(self) -> Array:
        return numpy.asarray(self.data, object).ravel()

    def rebuilt(self, geometries: Array) -> Any:
        return geometries.reshape(self.data.shape)

    def label(self, position: int) -> Hashable:
        index = tuple(map(int, numpy.unravel_index(position, self.data.shape or 1)))
        return index if len(index) > 1 else position


class GeometryArray(Rows):
    """What a GeoSeries holds."""

    def flattened(self) -> Array:
        self.crs = self.data.crs
        return numpy.asarray(self.data, object)

    def rebuilt(self, geometries: Array) -> Any:
        return type(self.data)(geometries, crs=self.crs)


class Series(Rows):
    """A GeoSeries, or a plain Series of geometries."""

    def flattened(self) -> Array:
        self.crs = self.data.crs if is_a(self.data, "geopandas", "GeoSeries") else None
        return self.data.to_numpy(object, na_value=None)

    def rebuilt(self, geometries: Array) -> Any:
        series = self.data.copy()
        series.iloc[:] = geometries
        return series

    def label(self, position: int) -> Hashable:
        label: Hashable = self.data.index[position:position + 1].tolist()[0]
        return label

    def values(self, given: Any, what: str) -> Array:
        """A Series is matched to the rows by its labels, as everywhere in pandas."""
        index = self.data.index
        if is_a(given, "pandas", "Series") and not given.index.equals(index):
            if not (given.index.is_unique and index.isin(given.index).all()):
                raise ValueError(f"the index of {what} does not have each row's label once; "
                                 "pass its .to_numpy() to go by position")
            given = given.reindex(index)
        return super().values(given, what)


class Frame(Series):
    def flattened(self) -> Array:
        if not hasattr(self.data, "geometry"):
            raise ValueError("the GeoDataFrame has no active geometry column")
        self.crs = self.data.crs
        return numpy.asarray(self.data.geometry.array, object)

    def rebuilt(self, geometries: Array) -> Any:
        frame, column = self.data.copy(), self.data.geometry
        frame[column.name] = type(column.array)(geometries, crs=self.crs)
        return frame

    def has_column(self, name: object) -> bool:
        return isinstance(name, str) and name in self.data.columns

    def values(self, given: Any, what: str) -> Array:
        return super().values(self.data[given] if self.has_column(given) else given, what)


KINDS = [("geopandas", "GeoDataFrame", Frame), ("pandas", "Series", Series),
         ("geopandas.array", "GeometryArray", GeometryArray), ("numpy", "ndarray", ShapelyArray),
         ("shapely", "Geometry", OneGeometry), ("builtins", "list", Rows),
         ("builtins", "tuple", Rows)]


def rows_of(data: object, what: str = "data") -> Rows:
    if data is None:
        return OneGeometry(data)
    for module, name, kind in KINDS:
        if is_a(data, module, name):
            return kind(data)
    raise TypeError(f"{what} must be a GeoDataFrame, a GeoSeries, an array or list of Shapely "
                    f"geometries, or one geometry, not {type(data).__name__}")
