"""The two functions of the package."""
from __future__ import annotations

from typing import TYPE_CHECKING, Any, Callable, Literal

from .result import NO_ARCS, Data, Result
from .smoothing import execute

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def smooth(
    data: Data,
    tolerance: float | str | ArrayLike | None = None,
    *,
    lock: str | ArrayLike | None = None,
    barriers: Any = None,
    crs: Any = None,
    progress: bool | Callable[[float], object] = False,
    # From here on, python/tools/keywords.py writes the library's options.
    scale: float | str | None = None,
    max_vertices: float | str | None = None,
    from_raster: bool = False,
    move_junctions: bool = False,
    keep_zone: bool = False,
    independent: bool = False,
    left: float | str | None = None,
    right: float | str | None = None,
    outside: float | str | None = None,
    inside: float | str | None = None,
    clearance: float | str | None = None,
    snap: float | str | None = None,
    min_area: float | str | None = None,
    drop_features: bool = False,
    keep_corners: float | None = None,
    keep_boundary: bool = False,
    keep_area: bool = False,
    through_angle: float | None = None,
    as_: Literal["densified", "arcs", "lines"] | None = None,
    precision: float | str | None = None,
    max_angle: float | None = None,
    method: Literal["lsq", "topdown", "sdm", "local"] | None = None,
    threads: int | None = None,
) -> Data:
    """Smooths all geometries together, within a tolerance, and keeps their topology.

    Parameters
    ----------
    data : GeoDataFrame, GeoSeries, array or list of Shapely geometries, or one geometry
        The whole layer. It is not changed.
    tolerance : float, str or array
        How far a line may move: a number in the unit of the CRS, which is metres on longitude and
        latitude; a string with a unit, such as "50m"; or a column's name or an array, with a
        length for each row, where 0 locks the row. Default: half the mean segment length.
    lock : str or array of bool
        The rows that do not move and are not crossed, as a column's name or a mask.
    barriers : anything that `data` may be, or a list of those
        Other geometries that are not crossed. They are reprojected to the CRS of the data.
    crs : anything that pyproj.CRS takes
        The CRS of data that has none of its own, such as Shapely's geometries.
    progress : bool or function
        True draws a bar on standard error. A function is called with the share that is done.

    Returns
    -------
    The same kind as `data`, with the same index, columns and CRS.

    Raises
    ------
    ValueError
        For a bad option, or a bad geometry, whose row it names.

    Warns
    -----
    UnsmoothedWarning
        If a stretch could not be certified, and kept its input vertices.

    See Also
    --------
    run : The same, with the report, the exact splines, and WKB for circular arcs.

    Other Parameters
    ----------------
    scale : float | str
        Sets the tolerance to 0.2 mm on a map of this scale: 50 m at 1:250000.
    max_vertices : float | str
        In place of a tolerance: finds the least one, within 5%, that gives at most N vertices, or
        with 20% that share of the input's. It takes several runs.
    from_raster : bool
        For polygons or lines that were made from a raster: finds its cells, takes 1.5 of them as
        the tolerance unless one is given, moves junctions, and keeps the raster's frame straight.
    move_junctions : bool
        Junctions, and the joints of a line that is stored in pieces, may move within the tolerance.
        Free ends of lines, points, locked features and kept corners stay.
    keep_zone : bool
        Each curve stays nearer to its own input than to any other, so close lines are smoothed
        less. Without it, neighbouring lines move together.
    independent : bool
        For GPS tracks and bus routes: each line is smoothed by itself, and may come to cross others
        or itself. Each polygon stays valid, but its neighbours no longer fit it.
    left : float | str
        How far a line may move to the left of its direction. 0 makes it one-sided, and a negative
        value keeps it that far to the right. Default: the tolerance.
    right : float | str
        The same for the right. Default: the tolerance.
    outside : float | str
        How far a polygon's boundary may move outwards. With 0 the result lies within the input.
        Default: the tolerance.
    inside : float | str
        How far it may move inwards. With 0 the result covers the input, and a negative value keeps
        it that far outside. Default: the tolerance.
    clearance : float | str
        Curves that were this far apart stay so, and closer ones keep half their gap. Default: 0.
    snap : float | str
        Borders of different features that run within this distance of each other become shared
        first. Default: 0, none.
    min_area : float | str
        Islands, holes and closed lines smaller than this go first, and a small face of a coverage
        joins a neighbour. In square units, as in 500m2, 2ha or 0.5km2, or auto for a square of two
        tolerances. Each feature keeps its largest part. Default: 0, none.
    drop_features : bool
        With min_area, a feature that is too small goes altogether.
    keep_corners : float
        Corners that turn this much or more, between long straight runs, stay sharp and in place.
        Default: 0, none.
    keep_boundary : bool
        The outer edge of a coverage stays as it is, so that tiles still join.
    keep_area : bool
        Each ring keeps its area within 0.1% where there is room.
    through_angle : float
        Two lines that run through a junction with less of a turn share their tangent there; 0 turns
        that off. Default: 55.
    as_ : Literal["densified", "arcs", "lines"]
        What to write: densified (the spline as a line of many vertices), arcs (circular arcs that
        share their tangents) or lines (few straight segments, not smoothed). Default: densified.
    precision : float | str
        Puts every coordinate on a grid of this step, in the unit of the coordinates, as in 0.01,
        and certifies the rounded result. auto takes a power of ten well below the tolerance.
        Default: none.
    max_angle : float
        The most that the written line turns at one vertex, from 0.1 to 90 degrees. Default: 12.
    method : Literal["lsq", "topdown", "sdm", "local"]
        The fitting method. lsq is weighted least squares; topdown is the method of Held and Kaaser,
        on a Voronoi diagram; sdm needs the fewest control points, and takes longer; local adds no
        inflection, and suits lines that are smooth already. Default: lsq.
    threads : int
        Threads to use; the result is the same with any number. Default: 0, one for each processor.
    """
    if as_ == "arcs":
        raise ValueError(NO_ARCS)
    result: Result[Data] = execute(**locals())
    return result.data


def run(
    data: Data,
    tolerance: float | str | ArrayLike | None = None,
    *,
    splines: bool = False,
    lock: str | ArrayLike | None = None,
    barriers: Any = None,
    crs: Any = None,
    progress: bool | Callable[[float], object] = False,
    # From here on, python/tools/keywords.py writes the library's options.
    scale: float | str | None = None,
    max_vertices: float | str | None = None,
    from_raster: bool = False,
    move_junctions: bool = False,
    keep_zone: bool = False,
    independent: bool = False,
    left: float | str | None = None,
    right: float | str | None = None,
    outside: float | str | None = None,
    inside: float | str | None = None,
    clearance: float | str | None = None,
    snap: float | str | None = None,
    min_area: float | str | None = None,
    drop_features: bool = False,
    keep_corners: float | None = None,
    keep_boundary: bool = False,
    keep_area: bool = False,
    through_angle: float | None = None,
    as_: Literal["densified", "arcs", "lines"] | None = None,
    precision: float | str | None = None,
    max_angle: float | None = None,
    method: Literal["lsq", "topdown", "sdm", "local"] | None = None,
    threads: int | None = None,
) -> Result[Data]:
    """Does what `smooth` does, with the same arguments, and returns all that the run has made.

    Parameters
    ----------
    splines : bool
        Also certify and return the exact curves, as scipy.interpolate.BSpline.

    Returns
    -------
    A Result, with the smoothed `data`, its `wkb`, the `report`, the `splines`, and more.
    """
    return execute(**locals())
