"""A second reader of the geometry in a packed file, which follows docs/pack-format.md."""
import collections
import math
import struct
import zlib

PLAN, Z, M = 4, 1, 2
AXIS_BITS = (PLAN, PLAN, Z, M)


def cross(a, b):
    return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]


def halve(b):
    return b / (1 + math.sqrt(1 + b * b))


def bisect(p, q, b, count):
    """The points after p."""
    if count == 1:
        return [q]
    middle = ((p[0] + q[0] - b * (q[1] - p[1])) / 2, (p[1] + q[1] + b * (q[0] - p[0])) / 2)
    return bisect(p, middle, halve(b), count // 2) + bisect(middle, q, halve(b), count // 2)


def chords(start, end, u, v, tolerance):
    """The vertices after `start`."""
    if u == v == 0:
        return [end]
    d = [end[i] - start[i] for i in range(3)]
    length = math.sqrt(d[0] * d[0] + d[1] * d[1] + d[2] * d[2])
    plan = math.sqrt(d[0] * d[0] + d[1] * d[1])
    across = [-d[1] / plan, d[0] / plan, 0] if plan > 0 else [1, 0, 0]
    up = cross([c / length for c in d], across)
    h, c, count = math.sqrt(u * u + v * v), length / 2, 1
    side = [(u * across[i] + v * up[i]) * (length / h) for i in range(3)]
    bulge = b = h / c
    while h > 0.25 * tolerance and count < 1024:
        c, b, count = math.sqrt(c * c + h * h) / 2, halve(b), 2 * count
        h = b * c
    inner = enumerate(bisect((0, 0), (1, 0), bulge, count)[:-1], 1)
    return [[start[i] + (t * d[i] + w * side[i]) for i in range(3)] +
            [start[3] + (end[3] - start[3]) * (k / count)] for k, (t, w) in inner] + [end]


class Reader:
    def __init__(self, file):
        magic, version, size, _, self.tolerance, self.m_tolerance, self.step, checksum = (
            struct.unpack_from("<8sIQQdddI", file))
        assert (magic, version) == (b"\x89TSP\r\n\x1a\n", 1) and checksum == zlib.crc32(file[:52])
        assert file[-4:] == struct.pack("<I", zlib.crc32(file[56:-4]))
        self.stream = iter("".join(f"{byte:08b}" for byte in file[56:56 + size]))
        self.means, self.named = collections.Counter(), collections.Counter()
        self.last_exact, self.last_kind = [0.0] * 4, collections.Counter()
        self.axes = PLAN | self.raw(2)
        self.last_grade = dict.fromkeys(("node", "edge"), (self.axes & ~M, 0))
        self.nodes = []
        for _ in range(self.number("totals")):
            self.nodes.append(self.node(self.nodes[-1] if self.nodes else [0.0] * 4))
        self.edges = [self.edge() for _ in range(self.number("totals"))]
        self.features = [self.geometry(0) if self.raw(1) else None
                         for _ in range(self.number("totals"))]

    def raw(self, count):
        return int("0" + "".join(next(self.stream) for _ in range(count)), 2)

    def number(self, context):
        mean = self.means[context] if context else 0
        top = order = max(0, mean // 4 - 1)
        while not self.raw(1):
            top += 1
        value = 2 ** top + self.raw(top) - 2 ** order
        length = value.bit_length()
        self.means[context] = mean - (mean + 2) // 4 + length if mean else 1 + 4 * length
        return value

    def signed(self, context):
        value = self.number(context)
        return -(value // 2) - 1 if value % 2 else value // 2

    def reference(self, kind):
        if self.raw(1):
            self.named[kind] += 1
            return self.named[kind] - 1
        return self.named[kind] - 1 - self.number(kind + " back")

    def precision(self, kind):
        if not self.raw(1):
            self.last_grade[kind] = self.raw(3), self.number(None)
        return self.last_grade[kind]

    def exact(self, axes, vertex=(0.0,) * 4):
        for i in range(4):
            if axes & AXIS_BITS[i] and not self.raw(1):
                self.last_exact[i], = struct.unpack(">d", self.raw(64).to_bytes(8, "big"))
        return [self.last_exact[i] if axes & AXIS_BITS[i] else vertex[i] for i in range(4)]

    def rounded(self, kind, axes, level, before):
        vertex = list(before)
        for i in (i for i in range(4) if axes & AXIS_BITS[i]):
            step = (self.step / self.tolerance * self.m_tolerance if i == 3 else self.step)
            step /= 2 ** level
            base = before[i] / step + 0.5
            base = math.floor(base) if math.isfinite(base) else 0
            base = base if abs(base) < 2 ** 50 else 0
            vertex[i] = (base + self.signed((kind, AXIS_BITS[i]))) * step
        return vertex

    def node(self, before):
        axes, level = self.precision("node")
        return self.exact(self.axes & ~axes, self.rounded("node", axes, level, before))

    def edge(self):
        path = [self.nodes[self.reference("node")]]
        last = self.nodes[self.reference("node")]
        axes, level = self.precision("edge")
        for left in range(self.number("arcs"), -1, -1):
            if not axes:
                path.append(self.exact(self.axes) if left else last)
                continue
            end = self.rounded("knot", axes, level, path[-1]) if left else last
            u = v = 0
            if self.raw(1):
                u, v = self.signed("across"), self.signed("up") if axes & Z else 0
            step = self.step / 2 ** level
            path += chords(path[-1], end, u * step, v * step, self.tolerance / 2 ** level)
        return path

    def path(self):
        if self.raw(1):
            return [self.exact(self.axes) for _ in range(self.number("spots"))]
        path = []
        for _ in range(1 + self.number("uses")):
            edge = self.edges[self.reference("edge")]
            path[-1:] = edge[::-1] if self.raw(1) else edge
        return path

    def geometry(self, depth):
        """As little-endian ISO WKB."""
        if not self.raw(1):
            self.last_kind[depth] = self.raw(5)
        kind, dimensions = divmod(self.last_kind[depth], 4)
        wkb = struct.pack("<BI", 1, kind + 1000 * dimensions)

        def coded(vertices):
            return b"".join(struct.pack("<d", vertex[i]) for vertex in vertices for i in range(4)
                            if (PLAN | dimensions) & AXIS_BITS[i])

        def counted(vertices):
            return struct.pack("<I", len(vertices)) + coded(vertices)

        if kind == 1:
            return wkb + coded([self.exact(self.axes) if self.raw(1) else [math.nan] * 4])
        if kind == 2:
            return wkb + counted(self.path())
        count = self.number("members")
        return wkb + struct.pack("<I", count) + b"".join(
            counted(self.path()) if kind == 3 else self.geometry(depth + 1) for _ in range(count))
