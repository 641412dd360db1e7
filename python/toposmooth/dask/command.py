"""python -m toposmooth.dask: a file or a folder in, a GeoParquet folder out."""
from __future__ import annotations

import argparse
import functools
import json
import os
import signal
import sys
import time
from pathlib import Path
from typing import Any

import dask.utils
import distributed
import pyarrow
import pyogrio.errors

from .. import binding
from ..progress import reporter
from . import cluster, folder, graph, report
from .settings import SIEVE_REACH, Settings
from .sources import Range, Source, open_source

NAME = "toposmooth.dask"
FAILURES = (ValueError, RuntimeError, MemoryError, OSError, pyarrow.ArrowException,
            pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError)
KILLED = ("a task has ended several workers, most likely for lack of memory: lower --part-size, or "
          "raise --memory-limit")


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def size(text: str) -> int:
    return positive(str(dask.utils.parse_bytes(text)))


def add_library_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("smoothing", "Those that do not work on tiles are refused.")
    for option in binding.load().options():
        flags = dict.fromkeys([f"--{option.name.replace('_', '-')}", f"--{option.name}"])
        how: dict[str, Any] = ({"action": "store_const", "const": True} if option.kind == "switch"
                               else {"metavar": "VALUE"})
        group.add_argument(*flags, dest=option.name, help=option.help.replace("%", "%%"), **how)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        f"python -m {NAME}", "%(prog)s DST SRC --tolerance D [options]", allow_abbrev=False,
        description="Smooths a layer that is too large for memory, in tiles on Dask.")
    add = parser.add_argument
    add("destination", metavar="DST", help="The GeoParquet folder to write.")
    add("source", metavar="SRC", help="A GeoParquet file or folder, or anything that GDAL reads.")
    add("--layer", metavar="NAME", help="The layer of SRC, if it has several.")
    add("--tolerance-field", metavar="NAME", help="A column with a tolerance for each row.")
    add("--lock-field", metavar="NAME", help="A column that is true or 1 for rows that stay.")
    add("--scheduler", metavar="ADDRESS", help="Use this cluster. Default: start a local one.")
    add("--workers", metavar="N", type=positive, help="Of a local one. Default: one a processor.")
    add("--memory-limit", metavar="SIZE", type=size,
        help="For each of those, as in 2GB. Default: an equal share.")
    add("--part-size", metavar="SIZE", type=size, default="12MB",
        help="How much of SRC's geometry a task takes. Default: 12MB, for workers of 1GB.")
    add("--sieve-reach", metavar="N", type=positive, default=SIEVE_REACH,
        help="With --min-area: how far small rings and faces may hang together, in sides of a "
             f"square of that area. Default: {SIEVE_REACH}.")
    add("--report", metavar="FILE", help="Write the figures of the run as JSON.")
    add("--overwrite", action="store_true", help="Replace DST if it exists.")
    add("-q", "--quiet", action="store_true", help="No progress and no summary.")
    add_library_options(parser)
    return parser


def settings_of(arguments: argparse.Namespace, source: Source) -> Settings:
    given = {option.name: getattr(arguments, option.name) for option in binding.load().options()}
    settings = Settings({name: value for name, value in given.items() if value is not None},
                        source.crs, arguments.tolerance_field, arguments.lock_field,
                        arguments.sieve_reach)
    for name in settings.columns:
        if name not in source.schema.names:
            raise ValueError(f"{source.name} has no column {name!r}")
    if settings.options.get("as") == "arcs":
        source.geo["columns"][source.geo["primary_column"]]["geometry_types"] = []
    settings.check()
    return settings


def check_report(path: Path, source: Source, destination: Path) -> None:
    is_of_source = any(path.with_suffix("") == Path(file).resolve().with_suffix("")
                       and path.exists() for file in source.files)
    if is_of_source or destination in (path, *path.parents):
        raise ValueError(f"the report {path} would replace a file of SRC or DST")
    if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
        raise ValueError(f"cannot write the report {path}")


def smooth(arguments: argparse.Namespace, source: Source, settings: Settings,
           stage: Path) -> tuple[dict[str, Any], report.TileFigures]:
    with cluster.connected(arguments.scheduler, arguments.workers,
                           arguments.memory_limit or "auto") as client, \
            reporter(not arguments.quiet and sys.stderr.isatty()) as progress:
        progress(0.0)
        divided = client.gather(client.map(source.divide, source.ranges(),
                                           size=arguments.part_size, pure=False))
        parts = [part for parts in divided for part in parts] or [Range("", 0, 0, 0)]
        work = graph.build(settings, [graph.constant(part) for part in parts],
                           functools.partial(source.read, settings.columns),
                           functools.partial(folder.write_part, stage, source.geo), len(parts), [])
        both = graph.task(tuple, [work.report, work.tiles])
        figures, tiles = cluster.computed(client, both, work.milestones, progress)
    return figures, tiles


def summarise(figures: dict[str, Any], destination: Path) -> None:
    unit, on_cluster = figures["unit"] or "units", figures["cluster"]
    print(f"{destination}: {figures['features']:,} features\n"
          f"  vertices    {figures['input_vertices']:,} -> {figures['output_vertices']:,}\n"
          f"  deviation   {figures['max_deviation']:.6g} at most, of {figures['tolerance']:.6g} "
          f"({unit})\n"
          f"  tiles       {on_cluster['tiles']:,}, with {on_cluster['halo_share']:.0%} halo\n"
          f"  time        {figures['seconds']['total']:.1f} s", file=sys.stderr)
    if figures["min_area"]:
        print(f"  removed     {figures['removed_paths']:,} rings, faces and lines, and with them "
              f"{figures['dropped_features']:,} features", file=sys.stderr)
    for hint in figures["hints"]:
        print(f"  hint        {hint['text']}", file=sys.stderr)


def run(arguments: argparse.Namespace) -> None:
    started = time.perf_counter()
    destination = Path(arguments.destination).resolve()
    source = open_source(arguments.source, arguments.layer)
    settings = settings_of(arguments, source)
    folder.check_destination(destination, list(source.files), arguments.overwrite)
    if arguments.report:
        check_report(Path(arguments.report).resolve(), source, destination)
    with folder.staging(destination) as stage:
        figures, tiles = smooth(arguments, source, settings, stage)
        figures.update(layers=[{"name": source.name, "features": figures["features"]}],
                       warnings=report.warnings_of(tiles),
                       seconds={"total": time.perf_counter() - started})
        with folder.undisturbed():
            folder.publish(stage, destination, figures["cluster"]["partitions"])
            if arguments.report:
                Path(arguments.report).write_text(json.dumps(figures, indent=2) + "\n", "utf-8")
    for warning in figures["warnings"]:
        print(f"{NAME}: warning: {warning}", file=sys.stderr)
    if not arguments.quiet:
        summarise(figures, destination)


def main() -> int:
    parser = make_parser()
    arguments = parser.parse_args()
    if arguments.scheduler and (arguments.workers or arguments.memory_limit):
        parser.error("--workers and --memory-limit are for a local cluster, not for --scheduler")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        run(arguments)
    except KeyboardInterrupt:
        print(f"{NAME}: interrupted", file=sys.stderr)
        return 128 + signal.SIGINT
    except (distributed.KilledWorker, distributed.CancelledError, *FAILURES) as error:
        cause = KILLED if isinstance(error, distributed.KilledWorker) else error
        print(f"{NAME}: error: {cause}", file=sys.stderr)
        return 1
    return 0
