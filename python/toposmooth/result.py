"""What a run gives back, and what it warns of."""
from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, Hashable, Iterator, NamedTuple, TypeVar

import shapely

from .binding import Job
from .rows import Array

if TYPE_CHECKING:
    from scipy.interpolate import BSpline

Data = TypeVar("Data")

NO_ARCS = ('Shapely has no circular arcs: take them as WKB from toposmooth.run(..., as_="arcs")'
           ".wkb")


class SmoothingWarning(UserWarning):
    """The run could not do all that it was asked to."""


class UnsmoothedWarning(SmoothingWarning):
    """Some stretches could not be certified, and kept their input vertices."""


class Stretch(NamedTuple):
    """A part of a line or ring, with the label of the first row that has it."""
    row: Hashable
    reason: str
    geometry: shapely.LineString


@dataclass(eq=False)
class Result(Generic[Data]):
    """All that `toposmooth.run` has made."""
    _data: Data = field(repr=False)
    _has_arcs: bool = field(repr=False)

    wkb: Array = field(repr=False)
    """The geometries as a flat array of ISO WKB, with None for a missing one."""

    report: dict[str, Any]
    """The figures and hints, under the keys of the command's report."""

    unsmoothed: list[Stretch] = field(repr=False)
    """The stretches that could not be certified, and kept their input vertices."""

    off_band: list[Stretch] = field(repr=False)
    """The stretches that are nearer to their input than a negative limit asks."""

    too_coarse: list[Stretch] = field(default_factory=list, repr=False)
    """The stretches for which the grid of `precision` is too coarse."""

    removed: list[Stretch] = field(default_factory=list, repr=False)
    """The rings and lines that min_area has taken away."""

    splines: list[list[list[BSpline]]] | None = field(default=None, repr=False)
    """With splines=True: for each row, for each of its points, lines and rings, the splines
    along it."""

    edges: list[list[BSpline]] | None = field(default=None, repr=False)
    """With splines=True: the splines of each edge, so that a shared boundary comes once."""

    @property
    def data(self) -> Data:
        """The smoothed data, as `toposmooth.smooth` returns it."""
        if self._has_arcs:
            raise ValueError(NO_ARCS)
        return self._data


def report_of(job: Job) -> dict[str, Any]:
    report: dict[str, Any] = {"version": job.library.version().decode(), "seconds": {}}
    for name, value in job.figures().items():
        group, _, key = name.rpartition(".")
        (report[group] if group else report)[key] = int(value) if value.is_integer() else value
    report["hints"] = [{"name": hint.name, "option": hint.option, "text": hint.text}
                       for hint in job.hints()]
    return report


def share_of(stretches: list[Stretch], share: float) -> str:
    where = "one stretch, in" if len(stretches) == 1 else f"{len(stretches)} stretches, first in"
    return f"{100 * share:.3g}% of the length ({where} row {stretches[0].row!r})"


def warnings_of(job: Job, result: Result[Any]) -> Iterator[SmoothingWarning]:
    report = result.report
    if result.unsmoothed:
        yield UnsmoothedWarning(
            f"{share_of(result.unsmoothed, report['unsmoothed_share'])} could not be certified and "
            "kept its input vertices; toposmooth.run(...).unsmoothed says where and why")
    if result.off_band:
        yield SmoothingWarning(
            f"{share_of(result.off_band, report['off_band_share'])} is nearer to its input than a "
            "negative limit asks; toposmooth.run(...).off_band says where")
    if result.too_coarse and report["precision_needed"]:
        yield SmoothingWarning(
            f"{share_of(result.too_coarse, report['too_coarse_share'])} needs precision="
            f"{report['precision_needed']:g}; toposmooth.run(...).too_coarse says where")
    if report["areas_missed"]:
        yield SmoothingWarning(f"keep_area had no room for {report['areas_missed']} of the areas")
    yield from (SmoothingWarning(hint.text) for hint in job.hints() if hint.is_warning)
