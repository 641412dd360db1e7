"""The tasks of a run, as one lazy graph. Dask schedules, shuffles, spills and retries them."""
from __future__ import annotations

import math
from typing import Any, Callable, NamedTuple

import dask
import dask.dataframe
from dask.delayed import Delayed

from . import plan, report, sieve, sieve_checks, tasks
from .settings import Settings

FAN_IN = 16  # of a reduction
SAMPLES_PER_TILE, LEAST_SAMPLES = 256, 1024
# A wide row is copied for many tiles of the sieve, so several tasks share the routing.
MOST_SHARES = 8

Reading = tuple[Delayed, ...]  # a function that makes a partition, and its arguments


class Graph(NamedTuple):
    results: list[Delayed]  # what `finish` has made of each partition
    report: Delayed
    tiles: Delayed  # the sum of the tiles' figures
    milestones: list[Delayed]  # small results that tell how far the work is


def task(function: Callable[..., Any], *arguments: Any, nout: int | None = None) -> Delayed:
    return dask.delayed(function, nout=nout)(*arguments)


def constant(value: object) -> Delayed:
    """Stored once in the graph, and not searched for tasks."""
    return dask.delayed(value, traverse=False)


def flattened(result: Delayed) -> Delayed:
    """The same, with its graph in one layer. Each task that uses a result copies its list of
    layers, which for one that comes from all partitions would take quadratic time."""
    return Delayed(result.key, dict(result.dask))


def reduced(function: Callable[..., Any], parts: list[Delayed]) -> Delayed:
    while len(parts) > 1:
        parts = [task(function, *parts[i:i + FAN_IN]) for i in range(0, len(parts), FAN_IN)]
    return parts[0]


def delivered(parcels: list[Delayed], count: int, meta: Any) -> list[Delayed]:
    """The parcels for each of so many partitions."""
    frame = dask.dataframe.from_delayed(parcels, meta=meta, verify_meta=False)
    return list(frame.set_index("to", divisions=[*range(count), count]).to_delayed())


def plan_of(settings: Delayed, layouts: list[Delayed], tiles: int,
            earlier: Delayed | None = None) -> Delayed:
    count = max(SAMPLES_PER_TILE * tiles // len(layouts), LEAST_SAMPLES)
    samples = [task(plan.sample_of, layout, count) for layout in layouts]
    return flattened(task(plan.make_plan, settings, tiles, earlier, *samples))


def own_regions(layouts: list[Delayed], the_plan: Delayed) -> Delayed:
    return reduced(plan.merged, [task(plan.own_regions, each, the_plan) for each in layouts])


def halos_of(settings: Delayed, layouts: list[Delayed], the_plan: Delayed,
             needs_neighbours: bool) -> Delayed:
    regions = own_regions(layouts, the_plan)
    for widen in [plan.neighbour_regions] * needs_neighbours + [plan.straight_regions]:
        halos = flattened(task(plan.surrounded, settings, the_plan, regions))
        regions = reduced(plan.merged,
                          [regions, *(task(widen, each, the_plan, halos) for each in layouts)])
    return flattened(task(plan.surrounded, settings, the_plan, regions))


def read_and_cover(settings: Settings, read: Callable[..., tasks.Partition], *source: Any) -> Any:
    return sieve.cover(settings, read(*source))


def read_and_split(settings: Settings, number: int, read: Callable[..., tasks.Partition],
                   *source: Any) -> Any:
    return tasks.split(settings, number, read(*source))


def itself(rows: tasks.Partition) -> tasks.Partition:
    return rows


def sieve_stage(settings: Settings, readings: list[Reading],
                tiles: int) -> tuple[list[Reading], Delayed, Delayed]:
    """Returns the readings of the sieved partitions, the stage's plan and its figures."""
    told, side = constant(settings), settings.sieve_side()
    rows, layouts, remainders = map(list, zip(*(task(read_and_cover, told, *reading, nout=3)
                                                for reading in readings)))
    the_plan = plan_of(told, layouts, tiles)
    halos = flattened(task(sieve.grown, own_regions(layouts, the_plan),
                           side * settings.sieve_reach))
    addresses = [task(sieve.addresses_of, layout, the_plan, halos) for layout in layouts]
    shares = min(math.ceil(tiles / 2), MOST_SHARES)
    routed = [task(sieve.route, number, *batch, share, shares)
              for number, batch in enumerate(zip(rows, addresses)) for share in range(shares)]
    sieved, findings = map(list, zip(*(task(sieve.sieve_tile, told, the_plan, parcels, nout=2)
                                       for parcels in delivered(routed, tiles, sieve.no_rows()))))
    figures = flattened(task(sieve_checks.checked, reduced(sieve_checks.added, findings), side,
                             settings.sieve_reach))
    gather, returned = constant(sieve.gather), delivered(sieved, len(readings), sieve.no_rows())
    return [(gather, *batch, figures) for batch in zip(remainders, returned)], the_plan, figures


def join_and_finish(settings: Settings, number: int, remainder: tasks.Remainder, parcels: Any,
                    tiles: report.TileFigures, finish: Callable[..., Any]) -> Any:
    wkb, figures = tasks.join(settings, number, remainder, parcels, tiles)
    return finish(number, remainder, wkb), figures


def build(settings: Settings, sources: list[Any], read: Callable[[Any], tasks.Partition],
          finish: Callable[[int, Any, Any], Any], tiles: int,
          barriers: list[tasks.Partition]) -> Graph:
    """`read` makes a partition of each source. `finish` takes a partition's number, its remainder
    and its smoothed WKB."""
    overview = settings.check()
    if not (isinstance(tiles, int) and tiles >= 1):
        raise ValueError(f"tiles must be a whole number, 1 or more, not {tiles!r}")
    told, reader, finisher = constant(settings.after_sieve()), constant(read), constant(finish)
    readings: list[Reading] = [(reader, source) for source in sources]
    readings += [(constant(itself), constant(rows)) for rows in barriers]
    sieve_plan, sieved = None, constant(sieve_checks.NOTHING_SIEVED)
    if settings.sieve_side() > 0:
        readings, sieve_plan, sieved = sieve_stage(settings, readings, tiles)
    chunks, layouts, remainders = map(list, zip(*(
        task(read_and_split, told, number, *reading, nout=3)
        for number, reading in enumerate(readings))))

    the_plan = plan_of(told, layouts, tiles, sieve_plan)
    halos = halos_of(told, layouts, the_plan, bool(overview.needs_neighbours))
    routed = [task(tasks.route, *batch, the_plan, halos) for batch in zip(chunks, layouts)]

    smoothed, figures = map(list, zip(*(
        task(tasks.smooth_tile, told, the_plan, parcels, nout=2)
        for parcels in delivered(routed, tiles, tasks.no_parcels()))))
    total = flattened(task(report.checked, reduced(report.added, figures)))
    results, counts = map(list, zip(*(
        task(join_and_finish, told, number, remainders[number], parcels, total, finisher, nout=2)
        for number, parcels in enumerate(delivered(smoothed, len(sources), tasks.no_parcels())))))
    return Graph(results, task(report.report_of, settings.unit(), sieved, total, *counts), total,
                 [the_plan, *figures, *counts])
