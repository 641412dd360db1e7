"""Draws the README's picture.    usage: before_after.py TOPOSMOOTH OUTPUT.png

Needs Debian's python3-gdal and python3-matplotlib.
"""
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from osgeo import ogr

SAMPLES = Path(__file__).resolve().parents[2] / "sample_shapefiles"

# layer, options, the centre of the view, and half its width
VIEWS = [("coast", "-tolerance 400", (285600, 6701300), 5000),
         ("elevation_classes", "-from_raster", (744000, 4052000), 2400),
         ("contours", "-tolerance 250", (744000, 4052000), 2000)]

Line = list[tuple[float, float]]


def lines_of(geometry: Any) -> list[Line]:
    if geometry.GetGeometryCount() == 0:
        return [geometry.GetPoints()]
    return [line for part in geometry for line in lines_of(part)]


def draw(axes: Any, path: Path, colour: str, title: str) -> None:
    source = ogr.Open(str(path))
    lines = [line for feature in source.GetLayer(0) for line in lines_of(feature.GetGeometryRef())]
    axes.add_collection(LineCollection(lines, colors=colour, linewidths=0.9))
    axes.set(title=title, xticks=[], yticks=[], aspect="equal")


def main(command: str, picture: str) -> None:
    figure = Figure(figsize=(12, 6.4), tight_layout=True)
    grid = figure.subplots(2, len(VIEWS))
    with tempfile.TemporaryDirectory() as folder:
        for column, (name, options, (x, y), half) in enumerate(VIEWS):
            before, after = SAMPLES / f"{name}.shp", Path(folder, f"{name}.shp")
            subprocess.run([command, "-q", *options.split(), after, before], check=True)
            draw(grid[0][column], before, "0.35", f"{name}.shp")
            draw(grid[1][column], after, "#0b5394", f"toposmooth {options}")
            for axes in grid[:, column]:
                axes.set(xlim=(x - half, x + half), ylim=(y - 0.72 * half, y + 0.72 * half))
    figure.savefig(picture, dpi=100)


if __name__ == "__main__":
    main(*sys.argv[1:])
