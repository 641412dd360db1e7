"""The stage for min_area: a partition is covered, routed to tiles, sieved and gathered again.

Whole rows travel, as rows of a data frame, each for the partition `to`.
"""
from __future__ import annotations

from typing import Any

import numpy
import pandas
import pyarrow

from ..rows import Array
from ..smoothing import as_text
from . import calls
from .plan import Layout, Plan, Regions, meetings
from .settings import Settings, explained
from .sieve_checks import Findings, findings_of
from .tasks import Partition, Sieved, add_rows, name_of

ROW = pyarrow.schema({
    "to": pyarrow.int64(), "batch": pyarrow.int64(), "position": pyarrow.int64(),
    "wkb": pyarrow.large_binary(), "tolerance": pyarrow.large_binary(),
    **dict.fromkeys(["is_own", "is_locked", "is_barrier", "is_dropped"], pyarrow.bool_())})


def with_columns(rows: Any, **columns: Any) -> Any:
    for name, values in columns.items():
        rows = rows.set_column(ROW.get_field_index(name), ROW.field(name),
                               pyarrow.array(values, ROW.field(name).type))
    return rows


def as_frame(rows: Any) -> Any:
    return rows.to_pandas(types_mapper={pyarrow.large_binary():
                                        pandas.ArrowDtype(pyarrow.large_binary())}.get)


def as_table(frame: Any) -> Any:
    """In the order of the layer."""
    return pyarrow.Table.from_pandas(frame.reset_index(), ROW).replace_schema_metadata().sort_by(
        [("batch", "ascending"), ("position", "ascending")])


def no_rows() -> Any:
    return as_frame(ROW.empty_table())


def table_of(settings: Settings, rows: Partition) -> Any:
    count = len(rows.wkb)
    locks = rows.columns.get(settings.lock_column or "", [False] * count)
    tolerances = rows.columns.get(settings.tolerance_column or "", [None] * count)
    blank = pyarrow.table([pyarrow.nulls(count, field.type) for field in ROW], schema=ROW)
    return with_columns(
        blank, position=numpy.arange(count), wkb=rows.wkb, is_locked=list(map(bool, locks)),
        tolerance=["" if value is None else as_text(value) for value in tolerances],
        is_barrier=numpy.full(count, rows.is_barrier), is_dropped=numpy.zeros(count, bool))


def cover(settings: Settings, rows: Partition) -> tuple[Any, Layout, Partition]:
    """Returns the rows that have a vertex, where those lie, and the partition without them."""
    with settings.job() as job, explained(lambda position: name_of(rows, position)):
        add_rows(job, settings, rows)
        batch, _ = calls.cover(job)
        boxes = calls.copied(batch.boxes, batch.box_count, calls.BOX)
    leaving, boxes["chunk"] = numpy.unique(boxes["chunk"], return_inverse=True)
    staying = numpy.fromiter(rows.wkb, object, len(rows.wkb))
    sizes = numpy.fromiter(map(len, staying[leaving]), int)
    staying[leaving] = None
    sieved = Sieved(numpy.zeros(len(staying), bool), batch.vertices)
    return (table_of(settings, rows).take(leaving), Layout(boxes, sizes, bytes(batch.overview)),
            rows._replace(wkb=staying, sieved=sieved))


def grown(regions: Regions, reach: float) -> Regions:
    return regions._replace(bounds=regions.bounds + [-reach, -reach, reach, reach])


def addresses_of(layout: Layout, plan: Plan, halos: Regions) -> tuple[Array, Array, Array]:
    """The pairs of a tile and a row that it must see, and whether that is its own."""
    tiles, numbers = meetings(layout.boxes, halos)
    return tiles, numbers, plan.owners(layout)[numbers] == tiles


def route(number: int, rows: Any, addresses: tuple[Array, ...], share: int, shares: int) -> Any:
    """The rows for one share of the tiles."""
    tiles, numbers, is_own = (each[addresses[0] % shares == share] for each in addresses)
    return as_frame(with_columns(rows.take(numbers), to=tiles, batch=numpy.full(len(tiles), number),
                                 is_own=is_own))


def add_table(job: Any, rows: Any) -> None:
    names = "is_locked", "is_barrier", "tolerance"
    for wkb, is_locked, is_barrier, tolerance in zip(
            rows["wkb"], *(rows[name].to_pylist() for name in names)):
        job.add_barrier(wkb.as_py()) if is_barrier else job.add(wkb.as_py(), is_locked)
        if tolerance:
            job.set_tolerance(job.count - 1, tolerance.decode())


def sieve_tile(settings: Settings, plan: Plan, delivered: Any) -> tuple[Any, Findings]:
    """Returns the tile's own rows, each for the partition that it is from."""
    rows = as_table(delivered)
    is_own: Array = rows["is_own"].to_numpy()

    def name(feature: int) -> str:
        return f"partition {rows['batch'][feature]}, position {rows['position'][feature]}"

    with settings.job(plan.overview) as job, explained(name):
        add_table(job, rows)
        result = calls.sieve_tile(job, is_own)
        own = rows.filter(is_own)
        own = with_columns(own, to=own["batch"].to_numpy(),
                           wkb=calls.strings_of(result.features).arrow(),
                           is_dropped=calls.copied(result.is_dropped, len(own), bool))
        return as_frame(own), findings_of(result)


def gather(rest: Partition, delivered: Any, _checked: object) -> Partition:
    """Puts the sieved rows back among the rest."""
    assert rest.sieved
    rows, wkb, is_dropped = as_table(delivered), rest.wkb.copy(), rest.sieved.is_dropped.copy()
    positions = rows["position"].to_numpy()
    wkb[positions] = rows["wkb"].to_numpy()
    is_dropped[positions] = rows["is_dropped"].to_numpy()
    return rest._replace(wkb=wkb, sieved=rest.sieved._replace(is_dropped=is_dropped))
