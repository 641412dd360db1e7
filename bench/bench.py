"""Times toposmooth beside its peers, shapefile to shapefile, and prints a Markdown table."""
import argparse
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

from growth import print_growth
from measure import Measurement, count_vertices, measure
from tools import BASELINE, TOOLS, Tool
from workloads import WORKLOADS


@dataclass
class Record:
    runs: list[Measurement] = field(default_factory=list)
    output_vertices: int = 0


def run_tools(source: Path, tolerance: float, toposmooth: str, repeats: int) -> dict[Tool, Record]:
    """The tools take turns, so that a busy spell on the machine slows them all alike.

    Round 0 is not timed: it warms the file cache and counts the vertices.
    """
    records = {tool: Record() for tool in TOOLS}
    for round_number in range(repeats + 1):
        for tool, record in records.items():
            with tempfile.TemporaryDirectory() as directory:
                output = Path(directory, "output.shp")
                run = measure(tool.command(toposmooth=toposmooth, tolerance=tolerance,
                                           input=source, output=output))
                if round_number == 0:
                    record.output_vertices = count_vertices(output)
                else:
                    record.runs.append(run)
    return records


def table_row(tool: Tool, record: Record, baseline: Record) -> str:
    walls = [run.wall_seconds for run in record.runs]
    ratio = median(wall / peer.wall_seconds for wall, peer in zip(walls, baseline.runs))
    return (f"| {tool.name} | {median(walls):.2f} | {min(walls):.2f} to {max(walls):.2f} "
            f"| {ratio:.2f} | {median(run.cpu_seconds for run in record.runs):.2f} "
            f"| {max(run.peak_megabytes for run in record.runs):.0f} "
            f"| {record.output_vertices:,} |")


def print_table(records: dict[Tool, Record]) -> None:
    print(f"| Command | Wall, s | Range, s | Ratio to {BASELINE.name} | CPU, s | Peak, MB "
          "| Vertices written |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for tool, record in records.items():
        print(table_row(tool, record, records[BASELINE]))


def parse_arguments() -> argparse.Namespace:
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "toposmooth-bench")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--toposmooth", default="toposmooth", help="the command to time")
    parser.add_argument("--repeats", type=int, default=5, help="timed runs of each (default 5)")
    parser.add_argument("--workload", choices=[workload.name for workload in WORKLOADS],
                        help="run only this one")
    parser.add_argument("--growth", action="store_true",
                        help="time -method topdown on 10,000 to 1,000,000 segments instead")
    parser.add_argument("--cache", type=Path, default=cache,
                        help=f"where the input layers are kept (default {cache})")
    arguments = parser.parse_args()
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    for workload in WORKLOADS:
        if arguments.workload in (None, workload.name):
            source = workload.shapefile(arguments.cache)
            if arguments.growth:
                print_growth(source, arguments.toposmooth, arguments.repeats)
                continue
            print(f"\n{workload.name}: {count_vertices(source):,} vertices, tolerance "
                  f"{workload.tolerance:g} m, {len(os.sched_getaffinity(0))} cores, "
                  f"medians of {arguments.repeats} runs\n", flush=True)
            print_table(run_tools(source, workload.tolerance, arguments.toposmooth,
                                  arguments.repeats))


if __name__ == "__main__":
    try:
        main()
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"bench: {error}")
