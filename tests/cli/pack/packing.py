"""Packing and unpacking through the command, and a judge of the distance that shares no code
with it."""
import json
import math
import pathlib

from osgeo import ogr

import command
import datasets

FIXTURES = pathlib.Path(__file__).resolve().parent / "fixtures"


def line(vertices, dimensions="Z"):
    return f"LINESTRING {dimensions} ({ring(vertices)})"


def ring(vertices):
    return ",".join(" ".join(repr(float(c)) for c in vertex) for vertex in vertices)


def make(wkts, path="in.gpkg"):
    return datasets.make(path, wkts, kind=ogr.wkbUnknown)


def pack(source, *options):
    """Into packed.tsp. Returns the report."""
    command.succeed("pack", "-overwrite", "-report", "report.json", *options, "packed.tsp", source)
    return json.loads(pathlib.Path("report.json").read_text())


def unpack(path="out.gpkg"):
    command.succeed("unpack", "-overwrite", path, "packed.tsp")
    return path


def paths(geometry):
    """Each a list of (x, y, z, m)."""
    if geometry is None:
        return []
    return [[] if path.IsEmpty() else [path.GetPointZM(i) for i in range(path.GetPointCount())]
            for path in datasets.paths(geometry)]


def layer_paths(path):
    return [p for row in datasets.rows(path) for p in paths(row.geometry)]


def first_within(a, b, point, leash, earliest):
    """The least share of the segment from `earliest` on that is within the leash, or None."""
    along = [q - p for p, q in zip(a, b)]
    squared = sum(c * c for c in along)
    foot = sum((c - p) * d for c, p, d in zip(point, a, along)) / squared if squared else earliest
    room = leash ** 2 - sum((c - p - foot * d) ** 2 for c, p, d in zip(point, a, along))
    if room < 0:
        return None
    reach = math.sqrt(room / squared) if squared else 0
    first = max(earliest, foot - reach)
    return first if first <= min(1, foot + reach) else None


def follows(leader, follower, leash, samples):
    """Whether one can keep within the leash of points along the other, never going back."""
    segment, share = 0, 0
    for a, b in zip(leader, leader[1:]):
        for k in range(1, samples + 1):
            point = [p + (q - p) * k / samples for p, q in zip(a, b)]
            while (share := first_within(*follower[segment:segment + 2], point, leash,
                                         share or 0)) is None:
                segment += 1
                if segment + 1 == len(follower):
                    return False
    return True


def is_within(given, made, leash, m_weight=0, samples=4):
    """The Frechet distance, at the vertices of both and at `samples` points of each segment."""
    given, made = ([(x, y, z, m * m_weight if m_weight else 0) for x, y, z, m in path]
                   for path in (given, made))
    if len(given) < 2 or len(made) < 2:
        return given == made
    return (math.dist(given[0], made[0]) <= leash and math.dist(given[-1], made[-1]) <= leash and
            follows(given, made, leash, samples) and follows(made, given, leash, samples))


def round_trip(source, tolerance, *options, m_weight=0, samples=4):
    """Checks the bound on what unpack writes. Returns the report and the unpacked paths."""
    report = pack(source, "-tolerance", tolerance, *options)
    given, made = layer_paths(source), layer_paths(unpack())
    assert report["max_deviation"] <= tolerance
    assert len(made) == len(given)
    assert sum(map(len, made)) == report["output_vertices"]
    for index, (a, b) in enumerate(zip(given, made)):
        assert a == b or is_within(a, b, report["max_deviation"], m_weight, samples), index
    return report, made
