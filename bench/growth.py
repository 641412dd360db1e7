"""How the time of -method topdown grows with the number of segments."""
import math
import tempfile
from pathlib import Path
from statistics import median
from typing import Iterator

from osgeo import ogr

from measure import measure

SIZES = [10_000, 100_000, 1_000_000]


def paths_of(geometry: ogr.Geometry) -> Iterator[list[tuple[float, ...]]]:
    for part in geometry:
        yield from paths_of(part)
    if geometry.GetPointCount() > 1:
        yield geometry.GetPoints()


def write_first_segments(source: Path, target: Path, wanted: int) -> int:
    """Copies paths as lines, cutting the last one short. Returns how many segments there were."""
    original = ogr.Open(str(source))
    copy = ogr.GetDriverByName("ESRI Shapefile").CreateDataSource(str(target))
    layer = copy.CreateLayer(target.stem, original.GetLayer(0).GetSpatialRef(), ogr.wkbLineString)
    count = 0
    for feature in original.GetLayer(0):
        for path in paths_of(feature.GetGeometryRef()):
            line = ogr.Geometry(ogr.wkbLineString)
            for point in path[:wanted - count + 1]:
                line.AddPoint_2D(*point[:2])
            row = ogr.Feature(layer.GetLayerDefn())
            row.SetGeometry(line)
            layer.CreateFeature(row)
            count += line.GetPointCount() - 1
            if count == wanted:
                return count
    return count


def print_growth(source: Path, toposmooth: str, repeats: int) -> None:
    """At the default tolerance, as in the paper. CPU time includes the helper's."""
    print("| Segments | Wall, s | CPU, s | CPU / (n log2 n), µs | Peak of one process, MB |")
    print("|--:|--:|--:|--:|--:|")
    for size in SIZES:
        with tempfile.TemporaryDirectory() as directory:
            lines, output = Path(directory, "lines.shp"), Path(directory, "output.shp")
            count = write_first_segments(source, lines, size)
            command = [toposmooth, "-q", "-overwrite", "-method", "topdown", str(output),
                       str(lines)]
            runs = [measure(command) for _ in range(repeats)]
        cpu = median(run.cpu_seconds for run in runs)
        print(f"| {count:,} | {median(run.wall_seconds for run in runs):.2f} | {cpu:.2f} "
              f"| {1e6 * cpu / (count * math.log2(count)):.2f} "
              f"| {max(run.peak_megabytes for run in runs):.0f} |", flush=True)
