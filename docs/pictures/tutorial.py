"""Draws the tutorial's pictures, beside this script.    usage: tutorial.py TOPOSMOOTH

Needs Debian's python3-gdal and python3-matplotlib.
"""
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from matplotlib import colormaps, patches, path
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from osgeo import ogr

from before_after import SAMPLES, Line, lines_of

BLUE, GREY = "#0b5394", "0.7"


class Picture(NamedTuple):
    layer: str
    centre: tuple[float, float]
    half_width: float
    panels: list[str]  # the options of each; "" is the input


PICTURES = {
    "first_run": Picture("coast", (285600, 6701300), 2200, ["", "-tolerance 200"]),
    "tolerance": Picture("contours", (744000, 4052000), 2600,
                         ["", "-tolerance 30", "-tolerance 100", "-tolerance 300"]),
    "raster": Picture("elevation_classes", (744000, 4052000), 1800,
                      ["", "-from_raster"]),
}


def read(file: Path) -> list[tuple[Any, list[Line]]]:
    """The first attribute and the lines of each feature."""
    source = ogr.Open(str(file))
    return [(feature.GetField(0), lines_of(feature.GetGeometryRef()))
            for feature in source.GetLayer(0)]


def outline(axes: Any, file: Path, colour: str) -> None:
    lines = [line for _, lines in read(file) for line in lines]
    axes.add_collection(LineCollection(lines, colors=colour, linewidths=0.9))


def fill(axes: Any, file: Path) -> None:
    features = read(file)
    classes = sorted({value for value, _ in features})
    for value, rings in features:
        shape = path.Path.make_compound_path(*map(path.Path, rings))
        colour = colormaps["YlGn"](0.8 * classes.index(value) / len(classes))
        axes.add_patch(patches.PathPatch(shape, facecolor=colour, edgecolor="0.25", linewidth=0.6))


def draw_panel(axes: Any, command: str, layer: str, options: str) -> None:
    shown = source = SAMPLES / f"{layer}.shp"
    with tempfile.TemporaryDirectory() as folder:
        if options:
            shown = Path(folder, "smooth.shp")
            subprocess.run([command, "-q", *options.split(), shown, source], check=True)
        if layer == "elevation_classes":
            fill(axes, shown)
        elif options:
            outline(axes, source, GREY)
            outline(axes, shown, BLUE)
        else:
            outline(axes, source, "0.35")
    axes.set_title(options or source.name, fontfamily="monospace")


def main(command: str) -> None:
    for name, (layer, (x, y), half, panels) in PICTURES.items():
        rows = len(panels) // 2
        figure = Figure(figsize=(10, 3.9 * rows), tight_layout=True)
        for axes, options in zip(figure.subplots(rows, 2).flat, panels):
            draw_panel(axes, command, layer, options)
            axes.set(xlim=(x - half, x + half), ylim=(y - 0.7 * half, y + 0.7 * half),
                     xticks=[], yticks=[], aspect="equal")
        figure.savefig(Path(__file__).with_name(f"tutorial_{name}.png"), dpi=90)


if __name__ == "__main__":
    main(*sys.argv[1:])
