"""Draws tolerances.png. usage: /usr/bin/python3 tolerances.py PATH/TO/toposmooth"""
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from osgeo import ogr

HERE = Path(__file__).resolve().parent
SOURCE = HERE.parents[1] / "sample_shapefiles" / "coast.shp"
WEST, SOUTH, SIZE = 273500, 6756200, 1500

# These lines have the land on their left.
PANELS = ["-tolerance 200", "-left 0 -right 200", "-left -40 -right 200",
          "-left 0 -right 200 -clearance 100"]


def draw(axes: Any, path: Path, colour: str, width: float) -> None:
    source = ogr.Open(str(path))
    layer = source.GetLayer(0)
    layer.SetSpatialFilterRect(WEST, SOUTH, WEST + SIZE, SOUTH + SIZE)
    for feature in layer:
        axes.plot(*zip(*feature.GetGeometryRef().GetPoints()), color=colour, linewidth=width)


def main() -> None:
    ogr.UseExceptions()
    figure = Figure(figsize=(12, 3.3), tight_layout=True)
    for axes, options in zip(figure.subplots(1, len(PANELS)), PANELS):
        with tempfile.TemporaryDirectory() as directory:
            output = Path(directory) / "smooth.shp"
            subprocess.run([sys.argv[1], "-q", *options.split(), output, SOURCE], check=True)
            draw(axes, SOURCE, "0.55", 0.8)
            draw(axes, output, "#0b5cad", 1.2)
        axes.set(xlim=(WEST, WEST + SIZE), ylim=(SOUTH, SOUTH + SIZE), xticks=[], yticks=[],
                 aspect=1)
        axes.set_title(options, fontfamily="monospace", fontsize=10)
    figure.savefig(HERE / "tolerances.png", dpi=100)


if __name__ == "__main__":
    main()
