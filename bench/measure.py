"""One timed run of a command, and the size of what it wrote."""
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from osgeo import ogr

ogr.UseExceptions()


@dataclass(frozen=True)
class Measurement:
    wall_seconds: float
    cpu_seconds: float
    peak_megabytes: float


def measure(command: list[str]) -> Measurement:
    # A child's peak memory starts from that of the process that forked it, and this one has GDAL
    # loaded. GNU time is small, so it does the forking.
    with tempfile.NamedTemporaryFile("r") as usage:
        start = time.perf_counter()
        subprocess.run(["/usr/bin/time", "-f", "%U %S %M", "-o", usage.name, *command], check=True)
        wall_seconds = time.perf_counter() - start
        user, system, kibibytes = map(float, usage.read().split())
    return Measurement(wall_seconds, user + system, kibibytes * 1024 / 1e6)


def vertices_of(geometry: ogr.Geometry) -> int:
    if geometry.GetGeometryCount():
        return sum(vertices_of(part) for part in geometry)
    return int(geometry.GetPointCount())


def count_vertices(path: Path) -> int:
    dataset = ogr.Open(str(path))
    return sum(vertices_of(feature.GetGeometryRef()) for feature in dataset.GetLayer(0)
               if feature.GetGeometryRef() is not None)
