"""Cuts shorelines out of Debian's gmt-gshhg-full, and writes them as a projected shapefile."""
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path

from osgeo import ogr, osr

from shapefiles import crs_of, write_geometries

Vertex = tuple[float, float]
Line = list[Vertex]


def shoreline_pieces(region: str) -> dict[int, list[Line]]:
    """The shores in "west/east/south/north" by level (sea, lake, ...), cut at GMT's tile edges."""
    # GMT leaves a history file in its working directory.
    with tempfile.TemporaryDirectory() as directory:
        dump = subprocess.check_output(["gmt", "coast", f"-R{region}", "-Df", "-W", "-M"],
                                       cwd=directory, text=True)
    pieces: dict[int, list[Line]] = defaultdict(list)
    piece: Line = []
    for row in dump.splitlines():
        words = row.split()
        if row.startswith(">"):
            piece = []
            pieces[int(words[-1])].append(piece)
        else:
            # Two tiles give the point that they share with different last digits.
            piece.append((round(float(words[0]), 7), round(float(words[1]), 7)))
    return pieces


def without_repeats(line: Line) -> Line:
    return line[:1] + [vertex for last, vertex in zip(line, line[1:]) if vertex != last]


def joined(pieces: list[Line]) -> list[Line]:
    """The pieces joined wherever exactly two of them end."""
    pieces = [piece for piece in map(without_repeats, pieces) if len(piece) > 1]
    ending_at: dict[Vertex, list[int]] = defaultdict(list)
    for index, piece in enumerate(pieces):
        ending_at[piece[0]].append(index)
        ending_at[piece[-1]].append(index)
    used: set[int] = set()

    def extend(line: Line) -> None:
        while len(ending_at[line[-1]]) == 2 and (free := set(ending_at[line[-1]]) - used):
            used.update(free)
            following = pieces[free.pop()]
            line += following[1:] if following[0] == line[-1] else following[-2::-1]

    lines = []
    for index, piece in enumerate(pieces):
        if index not in used:
            used.add(index)
            line = piece[::-1]
            extend(line)
            line.reverse()
            extend(line)
            lines.append(line)
    return lines


def projected(line: Line, projection: osr.CoordinateTransformation) -> ogr.Geometry:
    """The line in metres, to the centimetre."""
    geometry = ogr.Geometry(ogr.wkbLineString)
    for x, y, _ in projection.TransformPoints(line):
        geometry.AddPoint_2D(round(x, 2), round(y, 2))
    return geometry


def write_shorelines(path: Path, region: str, epsg: int) -> None:
    projection = osr.CoordinateTransformation(crs_of(4326), crs_of(epsg))
    shores = ((level, projected(line, projection))
              for level, pieces in sorted(shoreline_pieces(region).items())
              for line in joined(pieces))
    write_geometries(path, epsg, ogr.wkbLineString, shores, "level")
