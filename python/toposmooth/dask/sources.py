"""GeoParquet, or a layer in any format of GDAL's, read in parts as Arrow tables with WKB."""
from __future__ import annotations

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, NamedTuple

import numpy
import pandas
import pyarrow
import pyarrow.compute
import pyarrow.parquet
import pyogrio
import pyproj

from ..crs import known
from .tasks import Partition

# Rows are read so many at a time. A few of them may be continents.
ROWS_AT_ONCE = 64

# One task measures so many rows.
ROWS_PER_RANGE = 250_000

# What a row costs besides its coordinates, in bytes.
ROW_BYTES = 200


class Range(NamedTuple):
    """Rows of one file. `offset` is the number of the file's first row in the whole source."""
    file: str
    offset: int
    start: int
    stop: int


@dataclass
class Source:
    """`files` has the number of rows of each. `schema` is that of what `batches` gives."""
    name: str
    files: dict[str, int]
    schema: Any
    geometry: str
    crs: Any
    geo: dict[str, Any]  # the GeoParquet metadata of the result
    dropped: list[str]  # columns that are no part of the result
    fid: str | None = None

    def batches(self, part: Range, only_geometry: bool) -> Iterator[Any]:
        raise NotImplementedError

    def ranges(self) -> list[Range]:
        offsets = numpy.cumsum([0, *self.files.values()]).tolist()
        return [Range(file, offset, start, min(start + ROWS_PER_RANGE, count))
                for (file, count), offset in zip(self.files.items(), offsets)
                for start in range(0, count, ROWS_PER_RANGE)]

    def divide(self, whole: Range, size: int) -> list[Range]:
        """Parts of about so many bytes. A larger row is a part of its own."""
        starts, row, filled = [], whole.start, size
        for batch in self.batches(whole, only_geometry=True):
            lengths = pyarrow.compute.binary_length(plain(batch[self.geometry])).fill_null(0)
            for length in lengths.to_pylist():
                if filled + length >= size:
                    starts.append(row)
                    filled = 0
                row, filled = row + 1, filled + length + ROW_BYTES
        return [whole._replace(start=start, stop=stop)
                for start, stop in zip(starts, [*starts[1:], row])]

    def read(self, columns: list[str], part: Range) -> Partition:
        """The attributes keep the place of the geometry."""
        batches = list(self.batches(part, only_geometry=False)) if part.stop else []
        table = pyarrow.Table.from_batches(batches) if batches else self.schema.empty_table()
        if len(table) != part.stop - part.start:
            raise ValueError(f"{part.file} has changed, or cannot be read in parts")
        labels = (pandas.Index(table[self.fid].to_numpy()) if self.fid else
                  pandas.RangeIndex(part.offset + part.start, part.offset + part.stop))
        wkb = [value for chunk in table[self.geometry].chunks for value in plain(chunk).to_pylist()]
        values = {name: table[name].to_pylist() for name in columns}
        table = table.set_column(table.column_names.index(self.geometry),
                                 self.geo["primary_column"], pyarrow.nulls(len(table)))
        return Partition(wkb, labels, values, table.drop_columns(self.dropped).combine_chunks())


def plain(array: Any) -> Any:
    return array.storage if isinstance(array, pyarrow.ExtensionArray) else array


def geo_of(geometry: str, columns: dict[str, Any]) -> dict[str, Any]:
    return {"version": "1.1.0", "primary_column": geometry, "columns": columns}


class Parquet(Source):
    def batches(self, part: Range, only_geometry: bool) -> Iterator[Any]:
        with pyarrow.parquet.ParquetFile(part.file, buffer_size=1 << 20, pre_buffer=False) as file:
            if file.schema_arrow.types != self.schema.types or geo_in(file) != geo_in(self.schema):
                raise ValueError(f"{part.file} differs from the first file in columns or CRS")
            row = 0
            for group in range(file.num_row_groups):
                end = row + file.metadata.row_group(group).num_rows
                for batch in [] if end <= part.start else file.iter_batches(
                        ROWS_AT_ONCE, [group], [self.geometry] if only_geometry else None, False):
                    if row + len(batch) > part.start:
                        yield batch[max(part.start - row, 0):part.stop - row]
                    row += len(batch)
                    if row >= part.stop:
                        return
                row = end


def geo_in(file: Any) -> tuple[str, Any]:
    """The primary column of a file or a schema, and its CRS."""
    geo = json.loads((getattr(file, "schema_arrow", file).metadata or {}).get(b"geo", "null"))
    if not geo:
        raise ValueError("a Parquet file has no GeoParquet metadata")
    return geo["primary_column"], geo["columns"][geo["primary_column"]].get("crs", "OGC:CRS84")


def open_parquet(path: Path, files: list[Path]) -> Source:
    schema = pyarrow.parquet.read_schema(files[0])
    geometry, crs = geo_in(schema)
    columns = json.loads(schema.metadata[b"geo"])["columns"]
    own = columns[geometry]
    if own["encoding"] != "WKB":
        raise ValueError(f"{path} has the encoding {own['encoding']}: only WKB can be read")
    # Bounds, for the file and for each row, would no longer hold.
    stale = sorted({names[0] for names in own.get("covering", {}).get("bbox", {}).values()})
    columns[geometry] = {key: own[key] for key in own if key not in ("bbox", "covering")}
    return Parquet(path.stem, {str(file): pyarrow.parquet.read_metadata(file).num_rows
                               for file in files}, schema, geometry,
                   known(crs and pyproj.CRS.from_user_input(crs)), geo_of(geometry, columns), stale)


class Layer(Source):
    def batches(self, part: Range, only_geometry: bool) -> Iterator[Any]:
        left = part.stop - part.start
        with open_arrow(part.file, self.name, skip_features=part.start,
                        columns=[] if only_geometry else None) as (_, reader):
            for batch in reader:
                yield batch[:left]
                left -= len(batch)
                if left <= 0:
                    return


def open_arrow(file: str, layer: str, **more: Any) -> Any:
    return pyogrio.open_arrow(file, layer, return_fids=True, batch_size=ROWS_AT_ONCE,
                              use_pyarrow=True, **more)


def open_layer(file: str, layer: str | None) -> Source:
    names = [name for name, kind in pyogrio.list_layers(file) if kind]
    if layer not in names and (layer is not None or len(names) != 1):
        raise ValueError(f"choose a layer of {file} with --layer: it has "
                         f"{', '.join(names) or 'none with geometries'}")
    info = pyogrio.read_info(file, layer or names[0], force_feature_count=True)
    with open_arrow(file, layer or names[0]) as (meta, reader):
        schema, geometry = reader.schema, meta["geometry_name"] or "wkb_geometry"
    crs = known(info["crs"] and pyproj.CRS.from_user_input(info["crs"]))
    column = {"encoding": "WKB", "geometry_types": [], "crs": crs and crs.to_json_dict()}
    fid = meta["fid_column"]
    written = geometry if meta["geometry_name"] or "geometry" in schema.names else "geometry"
    return Layer(layer or names[0], {file: info["features"]}, schema, geometry, crs,
                 geo_of(written, {written: column}), [] if info["fid_column"] else [fid], fid)


def open_source(name: str, layer: str | None) -> Source:
    """Workers may have another working directory, so paths become absolute."""
    path = Path(name).absolute()
    files = sorted(path.glob("*.parquet"), key=lambda file: (len(file.name), file.name))
    if path.suffix in (".parquet", ".geoparquet") and not path.is_dir():
        files = [path]
    if files:
        return open_parquet(path, files)
    return open_layer(str(path) if path.exists() else name, layer)
