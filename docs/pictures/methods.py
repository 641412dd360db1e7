"""Draws the fitting methods side by side, and prints their table.

usage: methods.py TOPOSMOOTH OUTPUT.png

Needs Debian's python3-gdal and python3-matplotlib, and toposmooth-voronoi for topdown.
"""
import json
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from matplotlib.figure import Figure

from before_after import SAMPLES, draw

METHODS = ["lsq", "topdown", "sdm", "local"]
RUNS = 2

# layer, tolerance, and the view if it is drawn: its centre and half its width
LAYERS = [("coast", 200, (285600, 6701300, 2000)),
          ("contours", 70, (744000, 4052000, 900)),
          ("elevation_classes", 120, None),
          ("lakes", 600, None),
          ("provinces", 3000, None)]


def smooth(command: str, name: str, tolerance: int, method: str, result: Path) -> tuple[int, float]:
    """The control points, and the least CPU time of the command with its helper."""
    report, seconds = result.with_suffix(".json"), []
    for _ in range(RUNS):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run([command, "-q", "-overwrite", "-threads", "1", "-method", method,
                        "-keep_zone", "-tolerance", str(tolerance), "-report", report, result,
                        SAMPLES / f"{name}.shp"], check=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        seconds.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return json.loads(report.read_text())["control_points"], min(seconds)


def main(command: str, picture: str) -> None:
    figure = Figure(figsize=(12, 6.4), tight_layout=True)
    rows = iter(figure.subplots(sum(view is not None for _, _, view in LAYERS), len(METHODS)))
    with tempfile.TemporaryDirectory() as folder:
        for name, tolerance, view in LAYERS:
            results = [Path(folder, f"{name}_{method}.shp") for method in METHODS]
            runs = [smooth(command, name, tolerance, *pair) for pair in zip(METHODS, results)]
            cells = (f"{count:,} ({seconds / runs[0][1]:.1f})" for count, seconds in runs)
            print(f"| `{name}` | {tolerance:,} | {' | '.join(cells)} |", flush=True)
            if view is None:
                continue
            x, y, half = view
            for axes, method, result in zip(next(rows), METHODS, results):
                draw(axes, SAMPLES / f"{name}.shp", "0.75", "")
                draw(axes, result, "#0b5394", f"-method {method}")
                axes.set(xlim=(x - half, x + half), ylim=(y - half, y + half))
    figure.savefig(picture, dpi=100)


if __name__ == "__main__":
    main(*sys.argv[1:])
