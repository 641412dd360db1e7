"""One call of smooth() or run(): from the arguments to a job, and from the job to a Result."""
from __future__ import annotations

import importlib
import numbers
import warnings
from typing import Any, Hashable

import numpy
import shapely

from . import binding
from .crs import crs_of, inform, is_misdeclared, known
from .progress import Progress, reporter
from .result import Result, SmoothingWarning, Stretch, report_of, warnings_of
from .rows import Rows, objects, rows_of

EXCEPTIONS = {binding.MEMORY: MemoryError, binding.HELPER: RuntimeError}
CALLER = 3  # the stack level of the user's code, from execute()


def as_text(value: object) -> str:
    """An option's value as the library reads it, with every bit of a number."""
    if isinstance(value, (bool, numpy.bool_)):
        return str(value).lower()
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        return repr(float(value))
    return str(value)


def set_options(job: binding.Job, keywords: dict[str, Any]) -> None:
    for name, value in keywords.items():
        if value is not None:
            job.set_option(name.rstrip("_"), as_text(value))


def set_tolerance(job: binding.Job, rows: Rows, tolerance: Any) -> None:
    """For all rows or for each, after they have been added."""
    if rows.has_column(tolerance) or numpy.ndim(tolerance) > 0:
        for feature, value in enumerate(rows.values(tolerance, "tolerance").tolist()):
            job.set_tolerance(feature, "" if value is None else as_text(value))
    elif isinstance(tolerance, str) and tolerance[:1].isalpha():
        raise ValueError(f"tolerance: {tolerance!r} is neither a length nor a column of the data")
    else:
        set_options(job, {"tolerance": tolerance})


def locks_of(rows: Rows, lock: Any) -> list[bool]:
    if lock is None:
        return [False] * len(rows)
    values = rows.values(lock, "lock").tolist()
    for position, value in enumerate(values):
        if value not in (True, False, None):
            raise ValueError(f"row {rows.label(position)!r}: lock must be True or False, "
                             f"not {value!r}")
    return list(map(bool, values))


def barriers_of(barriers: Any, target: Any) -> list[Rows]:
    """The layers of barriers, each in the CRS `target` if both have one."""
    if barriers is None:
        return []
    rows = rows_of(barriers, "barriers")
    if isinstance(barriers, (list, tuple)) and not shapely.is_valid_input(rows.geometries).all():
        return [layer for item in barriers for layer in barriers_of(item, target)]
    if target is not None and known(rows.crs) is not None:
        rows = rows_of(barriers.to_crs(target))
    return [rows]


class Layers:
    """The data and then the barriers, in the order in which the job numbers their features."""

    def __init__(self, rows: Rows, barriers: list[Rows]) -> None:
        self.rows, self.barriers = rows, barriers

    def add_to(self, job: binding.Job, lock: Any) -> None:
        for wkb, locked in zip(self.rows.wkb(), locks_of(self.rows, lock)):
            job.add(wkb, locked)
        for layer in self.barriers:
            for wkb in layer.wkb("barrier"):
                job.add_barrier(wkb)

    def label(self, feature: int) -> Hashable:
        for layer in (self.rows, *self.barriers):
            if feature < len(layer):
                break
            feature -= len(layer)
        return layer.label(feature)

    def exception(self, error: binding.Error) -> Exception:
        text = error.text
        if error.feature is not None:
            what = "row" if error.feature < len(self.rows) else "barrier"
            text = f"{what} {self.label(error.feature)!r}: {text}"
        return EXCEPTIONS.get(error.status, ValueError)(text)

    def stretches(self, stretches: list[binding.Stretch]) -> list[Stretch]:
        return [Stretch(self.label(feature), reason, shapely.from_wkb(wkb))
                for feature, reason, wkb in stretches]


def system_of(rows: Rows, given: Any) -> Any:
    """The CRS to measure in, or None."""
    system = crs_of(rows, given)
    if not is_misdeclared(system, rows.geometries):
        return system
    warnings.warn(binding.NOT_DEGREES, SmoothingWarning, CALLER + 1)
    return None


def result_of(job: binding.Job, layers: Layers, has_arcs: bool, has_splines: bool) -> Result[Any]:
    rows, features = layers.rows, range(len(layers.rows))
    wkb = objects(list(map(job.result, features)))
    result: Result[Any] = Result(
        None if has_arcs else rows.rebuilt(rows.from_wkb(wkb)), has_arcs, wkb, report_of(job),
        layers.stretches(job.unsmoothed()), layers.stretches(job.off_band()),
        layers.stretches(job.too_coarse()), layers.stretches(job.removed()))
    if has_splines:
        from .splines import along, of_edges
        result.edges = of_edges(job)
        result.splines = [[along(path, result.edges) for path in job.paths(feature)]
                          for feature in features]
    return result


def execute(data: Any, tolerance: Any, lock: Any, barriers: Any, crs: Any,
            progress: bool | Progress, splines: bool = False, **options: Any) -> Result[Any]:
    rows = rows_of(data)
    system = system_of(rows, crs)
    layers = Layers(rows, barriers_of(barriers, system))
    try:
        with binding.Job(binding.load()) as job, reporter(progress) as report:
            set_options(job, options)
            unit = inform(job, system)
            layers.add_to(job, lock)
            set_tolerance(job, rows, tolerance)
            if splines:
                importlib.import_module("scipy.interpolate")  # fail before the work, not after
                job.keep_splines()
            job.run(report)
            result = result_of(job, layers, options.get("as_") == "arcs", splines)
            result.report["unit"] = unit
            notices = list(warnings_of(job, result))
    except binding.Error as error:
        raise layers.exception(error) from None
    for notice in notices:
        warnings.warn(notice, stacklevel=CALLER)
    return result
