"""Written curves as pieces: three points for an arc and two for a segment, as complex numbers."""
import cmath

from datasets import paths


def members(geometry):
    return [geometry.GetGeometryRef(i) for i in range(geometry.GetGeometryCount())]


def pieces(path):
    if members(path):
        return [piece for member in members(path) for piece in pieces(member)]
    points = [complex(*p[:2]) for p in path.GetPoints() or []]
    step = 2 if path.GetGeometryName() == "CIRCULARSTRING" else 1
    return [tuple(points[i:i + step + 1]) for i in range(0, len(points) - 1, step)]


def all_pieces(geometry):
    return [piece for path in paths(geometry) for piece in pieces(path)]


def vertices(path):
    """The stored points as (x, y, z, m). Where two members meet, both must have the same."""
    result = []
    for member in members(path) or [path]:
        points = [member.GetPointZM(i) for i in range(member.GetPointCount())]
        assert not result or result.pop() == points[0]
        result += points
    return result


def half_turn(piece):
    return cmath.phase((piece[2] - piece[1]) / (piece[1] - piece[0])) if len(piece) == 3 else 0


def kink(before, after):
    """The angle between the tangents where two pieces join, in radians."""
    chords = (after[-1] - after[0]) / (before[-1] - before[0])
    return abs(cmath.phase(chords * cmath.rect(1, -half_turn(before) - half_turn(after))))


def undirected(piece):
    return min(piece, piece[::-1], key=lambda p: (p[0].real, p[0].imag))
