"""Draws the picture of the three forms.    usage: forms.py TOPOSMOOTH OUTPUT.png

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

from before_after import SAMPLES, Line, lines_of

SOURCE, TOLERANCE = SAMPLES / "coast.shp", 200
X, Y, HALF = 285600, 6701300, 1500


def lines_in_view(path: Path, stroked: bool) -> list[Line]:
    source = ogr.Open(str(path))
    layer = source.GetLayer(0)
    layer.SetSpatialFilterRect(X - HALF, Y - HALF, X + HALF, Y + HALF)
    geometries = [feature.GetGeometryRef().Clone() for feature in layer]
    return [line for g in geometries for line in lines_of(g.GetLinearGeometry() if stroked else g)]


def draw(axes: Any, result: Path, title: str) -> None:
    axes.add_collection(LineCollection(lines_in_view(SOURCE, False), colors="0.7", linewidths=0.8))
    axes.add_collection(LineCollection(lines_in_view(result, True), colors="#0b5394", linewidths=1))
    stored = [point for line in lines_in_view(result, False) for point in line]
    axes.scatter(*zip(*stored), s=5, color="#c0392b", zorder=3)
    axes.set(title=title, xticks=[], yticks=[], aspect="equal",
             xlim=(X - HALF, X + HALF), ylim=(Y - HALF, Y + HALF))


def main(command: str, picture: str) -> None:
    figure = Figure(figsize=(12, 4.3), tight_layout=True)
    with tempfile.TemporaryDirectory() as folder:
        for axes, form in zip(figure.subplots(1, 3), ("densified", "arcs", "lines")):
            result = Path(folder, f"{form}.gpkg")
            subprocess.run([command, "-q", "-as", form, "-tolerance", str(TOLERANCE), result,
                            SOURCE], check=True)
            draw(axes, result, f"-as {form}")
    figure.savefig(picture, dpi=90)


if __name__ == "__main__":
    main(*sys.argv[1:])
