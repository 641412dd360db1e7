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
    height: float = 0.7  # as a share of the width


PICTURES = {
    "first_run": Picture("coast", (285600, 6701300), 2200, ["", "-tolerance 200"]),
    "tolerance": Picture("contours", (744000, 4052000), 2600,
                         ["", "-tolerance 30", "-tolerance 100", "-tolerance 300"]),
    "scale": Picture("coast", (290000, 6705000), 32000,
                     ["", "-scale 1:3000000", "-scale 1:3000000\n-min_area auto -drop_features"],
                     1.3),
    "raster": Picture("elevation_classes", (753900, 4057900), 2600,
                      ["", "-from_raster", "-from_raster\n-min_area 20ha -drop_features"], 1),
}


def read(file: Path) -> list[tuple[Any, list[Line]]]:
    """The first attribute and the lines of each feature."""
    source = ogr.Open(str(file))
    return [(feature.GetField(0), lines_of(feature.GetGeometryRef()))
            for feature in source.GetLayer(0)]


def outline(axes: Any, file: Path, colour: str) -> None:
    lines = [line for _, lines in read(file) for line in lines]
    axes.add_collection(LineCollection(lines, colors=colour, linewidths=0.9))


def fill(axes: Any, file: Path, source: Path) -> None:
    classes = sorted({value for value, _ in read(source)})
    for value, rings in read(file):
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
            fill(axes, shown, source)
        elif options.startswith("-scale"):
            outline(axes, shown, BLUE)
        elif options:
            outline(axes, source, GREY)
            outline(axes, shown, BLUE)
        else:
            outline(axes, source, "0.35")
    axes.set_title(options or source.name, fontfamily="monospace")


def draw_web(command: str) -> Figure:
    options = "-q -t_srs EPSG:4326 -tolerance 5km -min_area auto -precision 0.01".split()
    panels = [("plain.geojson", ["ogr2ogr", "-t_srs", "EPSG:4326"], "the input as GeoJSON"),
              ("web.geojson", [command, *options], "web.geojson"),
              ("web.topojson", [command, *options, "-as", "lines"], "web.topojson")]
    figure = Figure(figsize=(12, 5.4), tight_layout=True)
    with tempfile.TemporaryDirectory() as folder:
        for axes, (name, words, title) in zip(figure.subplots(1, 3), panels):
            file = Path(folder, name)
            subprocess.run([*words, file, SAMPLES / "provinces.shp"], check=True)
            outline(axes, file, BLUE if words[0] == command else "0.35")
            axes.set(xlim=(5.7, 17.4), ylim=(45.6, 55.3), xticks=[], yticks=[], aspect=1.57)
            axes.set_title(f"{title}: {file.stat().st_size / 1000:.0f} kB", fontfamily="monospace")
    return figure


def draw(command: str, picture: Picture) -> Figure:
    layer, (x, y), half, panels, height = picture
    columns = 2 + len(panels) % 2
    rows, width = len(panels) // columns, 6 + 2 * columns
    figure = Figure(figsize=(width, rows * (height * width / columns + 0.4)), tight_layout=True)
    for axes, options in zip(figure.subplots(rows, columns).flat, panels):
        draw_panel(axes, command, layer, options)
        axes.set(xlim=(x - half, x + half), ylim=(y - height * half, y + height * half),
                 xticks=[], yticks=[], aspect="equal")
    return figure


def main(command: str) -> None:
    figures = {name: draw(command, picture) for name, picture in PICTURES.items()}
    for name, figure in {**figures, "web": draw_web(command)}.items():
        file = Path(__file__).with_name(f"tutorial_{name}.png")
        figure.savefig(file, dpi=90, bbox_inches="tight")


if __name__ == "__main__":
    main(*sys.argv[1:])
