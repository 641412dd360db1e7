"""The package on Dask, beside the command."""
import json
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator

from harness import Bench, number
from tools import TOPOSMOOTH
from workloads import ROOT, WORLD, Workload

WORKERS, MEMORY_LIMIT, COPIES = 2, "1GB", 10
SHIFT = 40_000_000  # metres: more than the world is wide
POLL_SECONDS = 0.5

# What the estimate is for, and what it assumes of the network.
MANY_VERTICES, MANY_WORKERS, BYTES_PER_SECOND = 1e9, 100, 100e6


@dataclass
class Run:
    title: str
    wall: float
    worker_peak: float  # MB
    report: dict[str, Any]

    @property
    def per_vertex(self) -> float:
        return self.wall / float(self.report["input_vertices"])

    @property
    def moved(self) -> float:
        return float(sum(self.report["cluster"][f"bytes_{way}_tiles"] for way in ("to", "from")))

    def row(self) -> list[str]:
        figures = self.report["cluster"]
        return [self.title, number(self.report["input_vertices"] / 1e6, 1), number(self.wall, 1),
                number(self.worker_peak, 0), str(figures["tiles"]),
                number(figures["tile_seconds"], 1), number(figures["slowest_tile_seconds"], 1),
                number(figures["halo_share"]), number(self.moved / 1e6, 0)]


def install(folder: Path) -> Path:
    """An interpreter that has today's package with its extra."""
    python = folder / "bin" / "python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", f"{ROOT}[dask]"], check=True)
    return python


def shifted_copies(source: Path) -> Workload:
    def write(path: Path, _size: float) -> None:
        for copy in range(COPIES):
            subprocess.run(["ogr2ogr", "-append", "-nln", path.stem, "-t_srs",
                            source.with_suffix(".prj"), "-ct", f"+proj=affine +xoff={copy * SHIFT}",
                            path, source], check=True)
    return Workload("coast_worlds", "Ten worlds", WORLD.tolerance, write)


def peaks_of_children(process: int) -> Iterator[float]:
    """In MB. The workers are the command's children."""
    try:
        for thread in Path(f"/proc/{process}/task").iterdir():
            for child in (thread / "children").read_text().split():
                for line in Path(f"/proc/{child}/status").read_text().splitlines():
                    if line.startswith("VmHWM:"):
                        yield float(line.split()[1]) * 1024 / 1e6
    except OSError:  # one has ended meanwhile
        return


def run_on_dask(python: Path, title: str, source: Path) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        report, started, peak = Path(folder, "report.json"), time.perf_counter(), 0.0
        process = subprocess.Popen(
            [python, "-m", "toposmooth.dask", Path(folder, "output"), source, "--quiet",
             "--tolerance", str(WORLD.tolerance), "--workers", str(WORKERS),
             "--memory-limit", MEMORY_LIMIT, "--report", report])
        while process.poll() is None:
            peak = max([peak, *peaks_of_children(process.pid)])
            time.sleep(POLL_SECONDS)
        if process.returncode:
            raise RuntimeError(f"toposmooth.dask failed on {source}")
        return Run(title, time.perf_counter() - started, peak, json.loads(report.read_text()))


def print_estimate(run: Run) -> None:
    """All the workers' time is taken to divide evenly, but for one slow tile at the end."""
    factor = MANY_VERTICES / run.report["input_vertices"]
    work = run.wall * WORKERS * factor / MANY_WORKERS
    network = run.moved * factor / MANY_WORKERS / BYTES_PER_SECOND
    last = run.report["cluster"]["slowest_tile_seconds"]
    print(f"\nAn estimate, not a measurement: {MANY_VERTICES:,.0f} vertices on {MANY_WORKERS} such "
          f"workers would take about {work + network + last:.0f} s. That is {work:.0f} s of tasks "
          f"on each, at the same halo share; {network:.0f} s to move "
          f"{run.moved * factor / 1e9:.0f} GB at {BYTES_PER_SECOND / 1e6:.0f} MB/s a worker; and "
          f"{last:.0f} s for the slowest tile. It leaves out the scheduler's own time for "
          f"{run.report['cluster']['tiles'] * factor:,.0f} tiles, and a slow shared file system.")


def cluster(bench: Bench) -> None:
    """The world's shores on Dask, and ten times that."""
    python = bench.dask_python or install(bench.cache / "dask-venv")
    world = WORLD.shapefile(bench.cache, bench.size)
    copies = shifted_copies(world)
    command = bench.case(TOPOSMOOTH, WORLD)
    bench.time([command])
    one = run_on_dask(python, WORLD.title, world)
    ten = run_on_dask(python, copies.title, copies.shapefile(bench.cache, bench.size))
    bench.print_table(
        f"On {WORKERS} workers of {MEMORY_LIMIT}; the command takes {command.wall:.1f} s",
        ["On Dask", "Vertices, M", "Time, s", "Worker's peak, MB", "Tiles", "In tiles, s",
         "Slowest tile, s", "Halo share", "Moved, MB"], [one.row(), ten.row()])
    bench.target("World on Dask: time against the command's", one.wall / command.wall, most=3,
                 of=[command])
    bench.target("Ten worlds on Dask: time per vertex against one", ten.per_vertex / one.per_vertex,
                 most=1.3)
    bench.target("Ten worlds on Dask: a worker's peak memory against one",
                 ten.worker_peak / one.worker_peak, most=1)
    print_estimate(ten)
