"""The inputs that each target starts from."""
import pathlib
import random
import struct
import zlib

from osgeo import ogr

PACKED_FILE = pathlib.Path(__file__).resolve().parents[1] / "cli/pack/fixtures/version1.tsp"
WKTS = ["POINT EMPTY", "LINESTRING ZM (0 0 1 2,5 5 1 3,5 5 2 4)", "MULTIPOINT Z (1 2 3)",
        "MULTIPOLYGON (((0 0,9 0,9 9,0 0),(5 1,8 1,8 4,5 1)))", "CIRCULARSTRING (0 0,2 0,0 0)",
        "MULTISURFACE (CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 0,1 1,2 0),(2 0,0 0))))",
        "GEOMETRYCOLLECTION M (GEOMETRYCOLLECTION M (POINT M (1 2 3)),LINESTRING M EMPTY)"]


def wkb():
    geometries = [ogr.CreateGeometryFromWkt(wkt) for wkt in WKTS]
    with_srid = struct.pack("<BII3d", 1, 0xA0000001, 4326, 1, 2, 3)
    return [with_srid] + [bytes(geometry.ExportToIsoWkb(order)) for geometry in geometries
                          for order in (ogr.wkbNDR, ogr.wkbXDR)]


def options():
    return [b"tolerance=0.5km max_angle=3e1\tthreads=2", b"scale=1:250000 keep_area=true",
            b"left=-10ft right=0x1p4 as=arcs", b"method=topdown clearance=1e30m", b"snap=inf"]


def pipeline():
    chance = random.Random(1)
    return [bytes([frame]) + chance.randbytes(size) for frame in range(6) for size in (16, 32)]


def unpack():
    """The whole file, and its inside as the target takes it: with the tables and without."""
    file = PACKED_FILE.read_bytes()
    size, = struct.unpack_from("<Q", file, 12)
    inside = file[28:52] + struct.pack("<H", size) + file[56:56 + size]
    counted = file[56 + size + len(b"OGR1\0"):-4]
    deflated = counted[1 + next(i for i, byte in enumerate(counted) if byte < 0x80):]
    return [file, inside, inside + zlib.decompress(deflated)]
