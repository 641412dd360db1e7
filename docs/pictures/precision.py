"""Draws the picture of a coast on a grid.    usage: precision.py TOPOSMOOTH OUTPUT.png

Needs Debian's python3-gdal and python3-matplotlib.
"""
import subprocess
import sys
import tempfile
from pathlib import Path

from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from forms import HALF, SOURCE, TOLERANCE, X, Y, lines_in_view

STEP = 20


def main(command: str, picture: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        plain, rounded = Path(folder, "plain.gpkg"), Path(folder, "rounded.gpkg")
        smooth = [command, "-q", "-tolerance", str(TOLERANCE)]
        subprocess.run([*smooth, plain, SOURCE], check=True)
        subprocess.run([*smooth, "-precision", str(STEP), rounded, SOURCE], check=True)
        curves, lines = lines_in_view(plain, False), lines_in_view(rounded, False)
    figure = Figure(figsize=(7, 7), tight_layout=True)
    axes = figure.subplots()
    axes.vlines(range(X - HALF, X + HALF, STEP), Y - HALF, Y + HALF, color="0.93", linewidth=0.5)
    axes.hlines(range(Y - HALF, Y + HALF, STEP), X - HALF, X + HALF, color="0.93", linewidth=0.5)
    axes.add_collection(LineCollection(curves, colors="0.6", linewidths=0.8))
    axes.add_collection(LineCollection(lines, colors="#0b5394", linewidths=1))
    axes.scatter(*zip(*(point for line in lines for point in line)), s=5, color="#c0392b", zorder=3)
    axes.set(xticks=[], yticks=[], aspect="equal",
             xlim=(X - HALF, X + HALF), ylim=(Y - HALF, Y + HALF))
    figure.savefig(picture, dpi=90)


if __name__ == "__main__":
    main(*sys.argv[1:])
