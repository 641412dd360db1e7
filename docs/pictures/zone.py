"""Draws zone.png from what the command writes. usage: zone.py TOPOSMOOTH"""
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Iterator

from matplotlib import patches, path, pyplot
from osgeo import ogr

HERE = Path(__file__).resolve().parent
COAST = HERE.parents[1] / "sample_shapefiles" / "coast.shp"
PANELS = ["-tolerance 200", "-tolerance 200 -method topdown",
          "-left -60 -right 300 -method topdown"]
COLOURS = ["#cfe3f5", "#fbe0c3", "#d5ecd0", "#e6d8f0", "#f7f0bd", "#f6d3d8"]
SHOWN_FID, HALF_WIDTH = 300, 1800


def rings_of(geometry: ogr.Geometry) -> Iterator[list[tuple[float, float]]]:
    for part in geometry:
        yield from rings_of(part)
    if geometry.GetPointCount():
        yield geometry.GetPoints()


def read(file: Path) -> list[path.Path]:
    dataset = ogr.Open(str(file))
    return [path.Path.make_compound_path(*map(path.Path, rings_of(feature.GetGeometryRef())))
            for feature in dataset.GetLayer(0)]


def draw_panel(axes: Any, source: Path, options: str) -> None:
    zones, curves = source.with_name("zones.gpkg"), source.with_name("curves.shp")
    subprocess.run([sys.argv[1], "-q", "-overwrite", *options.split(), "-zone", str(zones),
                    str(curves), str(source)], check=True)
    for i, zone in enumerate(read(zones)):
        axes.add_patch(patches.PathPatch(zone, fc=COLOURS[i % len(COLOURS)], ec="#999", lw=0.4))
    for file, colour, width in (source, "#333", 0.6), (curves, "#c81e1e", 1.2):
        for line in read(file):
            axes.add_patch(patches.PathPatch(line, fill=False, ec=colour, lw=width))
    axes.set(title=options, aspect=1, xticks=[], yticks=[])


def main() -> None:
    x, y = read(COAST)[SHOWN_FID].vertices[0]
    figure, panels = pyplot.subplots(1, len(PANELS), figsize=(15, 5.3), layout="tight")
    with tempfile.TemporaryDirectory() as directory:
        part = Path(directory, "part.shp")
        window = [str(centre + 2 * HALF_WIDTH * sign) for sign in (-1, 1) for centre in (x, y)]
        subprocess.run(["ogr2ogr", "-clipsrc", *window, str(part), str(COAST)], check=True)
        for axes, options in zip(panels, PANELS):
            draw_panel(axes, part, options)
            axes.set(xlim=(x - HALF_WIDTH, x + HALF_WIDTH), ylim=(y - HALF_WIDTH, y + HALF_WIDTH))
    figure.savefig(HERE / "zone.png", dpi=90)


if __name__ == "__main__":
    main()
