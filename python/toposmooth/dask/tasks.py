"""The tasks that hold coordinates: a partition is split, routed to tiles, smoothed and joined.

Between them the chunks travel as parcels: rows of a data frame, each for the partition `to`.
"""
from __future__ import annotations

import time
from typing import Any, NamedTuple

import numpy
import pandas
import pyarrow

from ..rows import Array
from ..smoothing import as_text
from . import calls
from .calls import Strings
from .plan import Layout, Plan, Regions, firsts_of, meetings
from .report import BatchFigures, TileFigures, figures_of_tile
from .settings import Settings, explained


class Sieved(NamedTuple):
    """What min_area has done to the rows of a partition."""
    is_dropped: Array
    input_vertices: int


class Partition(NamedTuple):
    """Rows of the layer, whatever they were read from."""
    wkb: Array
    labels: Any  # an index of pandas
    columns: dict[str, list[Any]]  # those that the settings name, with None for a null
    attributes: Any  # all that is to be handed back with the results
    is_barrier: bool = False
    sieved: Sieved | None = None


class Remainder(NamedTuple):
    """What waits for the smoothed chunks of a partition."""
    frame: bytes
    labels: Any
    attributes: Any
    figures: BatchFigures
    is_dropped: Array


def parcels(to: Array, are_own: Array, chunks: Strings) -> Any:
    return pandas.DataFrame({"to": to.astype(numpy.int64), "is_own": are_own.astype(bool),
                             "chunks": pandas.arrays.ArrowExtensionArray(chunks.arrow())})


def no_parcels() -> Any:
    nothing = numpy.zeros(0, numpy.uint8)
    return parcels(nothing, nothing, Strings(nothing, numpy.zeros(1, numpy.int64)))


def unpack(job: Any, delivered: Any) -> None:
    for chunks, is_own in zip(pyarrow.array(delivered["chunks"].array), delivered["is_own"]):
        calls.add_chunks(job, chunks, bool(is_own))


def name_of(rows: Partition, position: int) -> str:
    label = rows.labels[position:position + 1].tolist()[0]
    return f"{'barrier' if rows.is_barrier else 'row'} {label!r}"


def add_rows(job: Any, settings: Settings, rows: Partition) -> int:
    """Returns how many of them are locked."""
    locks = rows.columns.get(settings.lock_column or "", [False] * len(rows.wkb))
    for position, (wkb, lock) in enumerate(zip(rows.wkb, locks)):
        if lock not in (True, False, None):
            raise ValueError(f"{name_of(rows, position)}: lock must be True or False, not {lock!r}")
        job.add_barrier(wkb) if rows.is_barrier else job.add(wkb, bool(lock))
    for position, value in enumerate(rows.columns.get(settings.tolerance_column or "", [])):
        job.set_tolerance(position, "" if value is None else as_text(value))
    return sum(map(bool, locks))


def split(settings: Settings, number: int, rows: Partition) -> tuple[Strings, Layout, Remainder]:
    started = time.thread_time()
    with settings.job() as job, explained(lambda position: name_of(rows, position)):
        locked = add_rows(job, settings, rows)
        batch = calls.split(job, number)
        chunks = calls.strings_of(batch.chunks)
        layout = Layout(calls.copied(batch.boxes, batch.box_count, calls.BOX),
                        numpy.diff(chunks.starts), bytes(batch.overview))
        frame = calls.copied(batch.frame, batch.frame_size, numpy.uint8).tobytes()
    is_dropped, vertices = rows.sieved or (numpy.zeros(len(rows.wkb), bool), batch.vertices)
    counts = {"features": len(rows.wkb), "input_vertices": vertices, "locked_features": locked,
              "dropped_features": int(is_dropped.sum())}
    figures = BatchFigures(counts, time.thread_time() - started, {})
    return chunks, layout, Remainder(frame, rows.labels, rows.attributes, figures, is_dropped)


def route(chunks: Strings, layout: Layout, plan: Plan, halos: Regions) -> Any:
    """For each tile, a parcel of its own chunks and one of the others that it must see."""
    tiles, numbers = meetings(layout.boxes, halos)
    keys = 2 * tiles + (plan.owners(layout)[numbers] == tiles)
    order = keys.argsort(kind="stable")
    firsts = firsts_of(keys[order])
    keys = keys[order[firsts]]
    return parcels(keys // 2, keys % 2, chunks.take(numbers[order]).merged(firsts))


def smooth_tile(settings: Settings, plan: Plan, delivered: Any) -> tuple[Any, TileFigures]:
    """Returns a parcel for each partition that the tile's own chunks are from."""
    started = time.perf_counter()
    with settings.job(plan.overview) as job:
        def name(feature: int) -> str:
            return "partition {}, position {}".format(*calls.origin(job, feature))

        with explained(name):
            unpack(job, delivered)
            result = calls.run_tile(job)
        batches = calls.copied(result.chunks.batches, result.chunks.count, numpy.uint32)
        firsts = firsts_of(batches.astype(int))
        smoothed = calls.strings_of(result.chunks).merged(firsts)
        figures = figures_of_tile(job, result, delivered, len(smoothed.data),
                                  time.perf_counter() - started)
    return parcels(batches[firsts], numpy.ones(len(firsts)), smoothed), figures


def join(settings: Settings, number: int, remainder: Remainder, delivered: Any,
         tiles: TileFigures) -> tuple[Any, BatchFigures]:
    """Returns the partition's geometries as an Arrow array of WKB."""
    started = time.thread_time()
    with settings.job() as job:
        unpack(job, delivered)
        joined = calls.join(job, remainder.frame)
        features = calls.strings_of(joined.features)
    wkb = features.arrow()
    is_given = numpy.diff(features.starts) > 0
    if not is_given.all():
        wkb = wkb.take(pyarrow.array(numpy.arange(len(wkb)), mask=~is_given))
    positions = [stretch.position for stretch in tiles.stretches if stretch.batch == number]
    before = remainder.figures
    return wkb, BatchFigures(
        {**before.counts, "output_vertices": joined.vertices, "arcs": joined.arcs},
        before.seconds + time.thread_time() - started,
        dict(zip(positions, remainder.labels[positions].tolist())))
