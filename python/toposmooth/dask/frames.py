"""smooth() and run(), for the frames of dask-geopandas."""
from __future__ import annotations

import functools
import inspect
from dataclasses import dataclass
from typing import Any

import dask
import dask.dataframe
import dask_geopandas
import distributed
import geopandas
import pandas
import shapely

from .. import api
from ..crs import known
from ..result import SmoothingWarning
from ..rows import rows_of
from ..smoothing import barriers_of
from . import graph, report
from .settings import SIEVE_REACH, Settings
from .tasks import Partition, Remainder

TILES_PER_PARTITION = 2

NO_ARCS = ('Shapely has no circular arcs: take them as WKB from '
           'toposmooth.dask.run(..., as_="arcs").wkb')


@dataclass(eq=False)
class Result:
    """All that `toposmooth.dask.run` will make. Nothing has been computed yet."""
    _data: Any

    wkb: Any
    """The geometries as a Dask Series of ISO WKB, with the rows of the input."""

    report: Any
    """A delayed dictionary, with the keys of the command's report."""

    @property
    def data(self) -> Any:
        """The smoothed frame, as `toposmooth.dask.smooth` returns it."""
        if self._data is None:
            raise ValueError(NO_ARCS)
        return self._data


def partition_of(settings: Settings, data: Any) -> Partition:
    """The attributes are the rows without their geometries, which take much memory."""
    rows = rows_of(data)
    return Partition(rows.wkb(), data.index,
                     {name: rows.values(name, name).tolist() for name in settings.columns},
                     rows.rebuilt(shapely.empty(len(rows))))


def paired(_number: int, remainder: Remainder, wkb: Any) -> tuple[Any, Any]:
    return remainder.attributes, wkb


def as_data(pair: tuple[Any, Any], *_: object) -> Any:
    attributes, wkb = pair
    return rows_of(attributes).rebuilt(shapely.from_wkb(wkb.to_numpy(zero_copy_only=False)))


def as_wkb(pair: tuple[Any, Any], *_: object) -> Any:
    attributes, wkb = pair
    return pandas.Series(pandas.arrays.ArrowExtensionArray(wkb), attributes.index, name="wkb")


def warn(tiles: report.TileFigures) -> None:
    for text in report.warnings_of(tiles):
        distributed.warn(text, SmoothingWarning)


def settings_of(ddf: Any, tolerance: Any, lock: Any, sieve_reach: float,
                options: dict[str, Any]) -> Settings:
    keywords = inspect.signature(api.smooth).parameters
    for name in options:
        if name not in keywords or name in ("data", "crs", "progress"):
            raise TypeError(f"unexpected keyword argument {name!r}")
    columns = list(ddf.columns) if isinstance(ddf, dask_geopandas.GeoDataFrame) else []
    is_column = isinstance(tolerance, str) and tolerance in columns
    if not (is_column or tolerance is None or pandas.api.types.is_scalar(tolerance)):
        raise TypeError("tolerance must be a length or the name of a column")
    if lock is not None and not (isinstance(lock, str) and lock in columns):
        raise ValueError("lock must be the name of a column")
    given = {name: value for name, value in options.items() if value is not None}
    return Settings({**given, "tolerance": None if is_column else tolerance}, known(ddf.crs),
                    tolerance if is_column else None, lock, sieve_reach)


def run(ddf: Any, tolerance: float | str | None = None, *, lock: str | None = None,
        barriers: Any = None, tiles: int | None = None, sieve_reach: float = SIEVE_REACH,
        **options: Any) -> Result:
    """Does what `smooth` does, with the same arguments, and also gives the WKB and the report.

    Compute them together, as in `dask.compute(result.data, result.report)`, so that the work is
    done once.
    """
    if not isinstance(ddf, (dask_geopandas.GeoDataFrame, dask_geopandas.GeoSeries)):
        raise TypeError("the data must be a GeoDataFrame or GeoSeries of dask-geopandas, not "
                        f"{type(ddf).__module__}.{type(ddf).__name__}")
    settings = settings_of(ddf, tolerance, lock, sieve_reach, options)
    walls = [Partition(rows.wkb("barrier"), pandas.RangeIndex(len(rows)), {}, None, True)
             for rows in barriers_of(barriers, settings.crs)]
    sources = list(ddf.to_delayed())
    work = graph.build(settings, sources, functools.partial(partition_of, settings), paired,
                       TILES_PER_PARTITION * len(sources) if tiles is None else tiles, walls)
    warned = graph.task(warn, work.tiles)
    divisions = ddf.divisions if ddf.known_divisions else None

    def collection(convert: Any, meta: Any) -> Any:
        parts = [graph.task(convert, pair, warned) for pair in work.results]
        with dask.config.set({"dataframe.convert-string": False}):
            return dask.dataframe.from_delayed(parts, meta, divisions, verify_meta=False)

    no_wkb = geopandas.GeoSeries([], ddf._meta.index).to_wkb().astype("large_binary[pyarrow]")
    return Result(None if options.get("as_") == "arcs" else collection(as_data, ddf._meta),
                  collection(as_wkb, no_wkb.rename("wkb")), work.report)


def smooth(ddf: Any, tolerance: float | str | None = None, *, lock: str | None = None,
           barriers: Any = None, tiles: int | None = None, sieve_reach: float = SIEVE_REACH,
           **options: Any) -> Any:
    """Smooths a layer that is too large for one machine, to what `toposmooth.smooth` would give.

    Parameters
    ----------
    ddf : GeoDataFrame or GeoSeries of dask-geopandas
        The whole layer, in any order and partitioning.
    tolerance : float or str
        How far a line may move: a length, or the name of a column. It has no default.
    lock : str
        The name of a column that is true for the rows that do not move and are not crossed.
    barriers : what `toposmooth.smooth` takes
        Other geometries that are not crossed. They are held in memory.
    tiles : int
        How many tiles to smooth the layer in. Default: twice the number of partitions.
    sieve_reach : float
        With min_area: how far small rings and faces may hang together, in sides of a square of
        that area. A run that needs more fails, and says how much.
    **options
        As for `toposmooth.smooth`.

    Returns
    -------
    A lazy frame with the same rows, partitions, columns and CRS.

    Raises
    ------
    ValueError
        At once for an option that does not work on tiles, and in computing for a bad row.
    """
    return run(ddf, tolerance, lock=lock, barriers=barriers, tiles=tiles,
               sieve_reach=sieve_reach, **options).data
