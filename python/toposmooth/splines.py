"""The library's splines as those of SciPy."""
from __future__ import annotations

import numpy
from scipy.interpolate import BSpline

from .binding import Job, Spline


def converted(spline: Spline) -> BSpline:
    knots = numpy.frombuffer(spline.knots).copy()
    controls = numpy.frombuffer(spline.controls).reshape(-1, 2).copy()
    is_periodic = knots[0] < knots[spline.degree]
    return BSpline.construct_fast(knots, controls, spline.degree,
                                  "periodic" if is_periodic else False)


def backwards(spline: BSpline) -> BSpline:
    """Negating the knots is exact, where subtracting them from the last would not be."""
    return BSpline.construct_fast(-spline.t[::-1], spline.c[::-1].copy(), spline.k,
                                  spline.extrapolate)


def of_edges(job: Job) -> list[list[BSpline]]:
    return [list(map(converted, job.splines(edge))) for edge in range(int(job.figure("edges")))]


def along(path: list[int], edges: list[list[BSpline]]) -> list[BSpline]:
    """The splines of a path that is given as signed edges."""
    return [spline for edge in path for spline
            in (edges[edge] if edge >= 0 else map(backwards, reversed(edges[-1 - edge])))]
