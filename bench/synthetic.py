"""Seeded layers that each stretch one dimension of the problem. Lengths are metres."""
import math
import struct
from pathlib import Path
from typing import Iterable

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal, ogr

from shapefiles import create_shapefile, write_geometries

Points = NDArray[np.float64]

EPSG = 3857
SEED = 1
STEP = 100.0  # the usual length of a segment


def wkb_path(points: Points) -> bytes:
    return struct.pack("<I", len(points)) + np.round(points, 2).astype("<f8").tobytes()


def line_of(points: Points) -> ogr.Geometry:
    return ogr.CreateGeometryFromWkb(struct.pack("<BI", 1, ogr.wkbLineString) + wkb_path(points))


def polygon_of(rings: Iterable[Points]) -> ogr.Geometry:
    paths = [wkb_path(np.vstack([ring, ring[:1]])) for ring in rings]
    header = struct.pack("<BII", 1, ogr.wkbPolygon, len(paths))
    return ogr.CreateGeometryFromWkb(header + b"".join(paths))


def polar(radii: Points, angles: Points) -> Points:
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles)])


def waves(random: np.random.Generator, count: int, period: int) -> Points:
    """Cyclic noise from -1 to 1 that changes course about every `period` samples."""
    knots = np.linspace(0, count, max(count // period, 1), endpoint=False)
    return np.interp(np.arange(count), knots, random.uniform(-1, 1, len(knots)), period=count)


def blurred_noise(side: int, rounds: int) -> Points:
    noise = np.random.default_rng(SEED).normal(size=(side, side))
    for axis in (0, 1) * rounds:
        noise = noise + np.roll(noise, 1, axis) + np.roll(noise, -1, axis)
    return noise


def raster_of(values: Points) -> gdal.Dataset:
    side = len(values)
    raster = gdal.GetDriverByName("MEM").Create("", side, side, 1, gdal.GDT_Float64)
    raster.SetGeoTransform((0, STEP, 0, 0, 0, -STEP))
    raster.WriteRaster(0, 0, side, side, values.tobytes())
    return raster


def write_raster(path: Path, polygons: int) -> None:
    """Five classes of blurred noise, polygonized: at least that many polygons."""
    noise = blurred_noise(math.ceil(math.sqrt(polygons * 6.6)), 3)
    raster = raster_of(np.digitize(noise, np.quantile(noise, [0.2, 0.4, 0.6, 0.8])).astype(float))
    dataset = create_shapefile(path, EPSG, ogr.wkbPolygon, "class")
    gdal.Polygonize(raster.GetRasterBand(1), None, dataset.GetLayer(0), 0)


def terrain(cells: int) -> gdal.Dataset:
    """Rough hills, with a mean slope of one unit of height to a cell."""
    side = math.ceil(math.sqrt(cells))
    wave = np.hypot(*np.meshgrid(np.fft.fftfreq(side, 1), np.fft.rfftfreq(side, 1),
                                 indexing="ij"))
    heights = np.fft.irfft2(np.fft.rfft2(blurred_noise(side, 0)) / (wave + 0.005) ** 2.3,
                            (side, side))
    return raster_of(heights / np.hypot(*np.gradient(heights)).mean())


def write_contours(path: Path, cells: int) -> None:
    """Contours about a cell apart."""
    raster = terrain(cells)
    dataset = create_shapefile(path, EPSG, ogr.wkbLineString, "id")
    gdal.ContourGenerateEx(raster.GetRasterBand(1), dataset.GetLayer(0),
                           options=["LEVEL_INTERVAL=1", "ID_FIELD=0"])


def write_bands(path: Path, cells: int) -> None:
    """The polygons between contours that are about ten cells apart."""
    raster = terrain(cells)
    bands = ogr.GetDriverByName("Memory").CreateDataSource("")
    layer = bands.CreateLayer("bands", geom_type=ogr.wkbMultiPolygon)
    gdal.ContourGenerateEx(raster.GetRasterBand(1), layer,
                           options=["LEVEL_INTERVAL=10", "POLYGONIZE=YES"])
    write_geometries(path, EPSG, ogr.wkbPolygon,
                     enumerate(part.Clone() for band in layer for part in band.GetGeometryRef()))


def write_ring(path: Path, vertices: int) -> None:
    """One island, as rough at any size."""
    random = np.random.default_rng(SEED)
    radii = np.full(vertices, vertices * STEP / math.tau)
    for period in (1, 4, 16, 64):
        radii += 0.5 * STEP * period * waves(random, vertices, period)
    ring = polar(radii, np.linspace(0, -math.tau, vertices, endpoint=False))
    write_geometries(path, EPSG, ogr.wkbPolygon, [(0, polygon_of([ring]))])


def write_holes(path: Path, holes: int) -> None:
    """A square with a grid of rough holes, some nearer to each other than the tolerance."""
    random = np.random.default_rng(SEED)
    columns, pitch = math.ceil(math.sqrt(holes)), 5 * STEP
    angles = np.linspace(0, math.tau, 12, endpoint=False)
    shell = np.array([(0, 0), (0, 1), (1, 1), (1, 0)]) * (columns + 1) * pitch
    rings = [polar(random.uniform(0.25, 0.48, len(angles)) * pitch, angles)
             + (np.array(divmod(i, columns)) + 1) * pitch for i in range(holes)]
    write_geometries(path, EPSG, ogr.wkbPolygon, [(0, polygon_of([shell, *rings]))])


def write_star(path: Path, lines: int) -> None:
    """Lines of 500 segments from one point. Each wanders in a sector of a thousandth of a turn."""
    random = np.random.default_rng(SEED)
    radii = np.arange(501) * STEP
    spokes = (polar(radii, math.tau * (i / lines + 0.00045 * waves(random, len(radii), 3)))
              for i in range(lines))
    write_geometries(path, EPSG, ogr.wkbLineString, enumerate(map(line_of, spokes)))


def write_rays(path: Path, lines: int) -> None:
    """Lines of three segments of 1 km from one point, all with the same two bends."""
    radii, bends = np.arange(4) * 1000.0, np.array([0, 0, 0.02, 0])
    rays = (polar(radii, math.tau * i / lines + bends) for i in range(lines))
    write_geometries(path, EPSG, ogr.wkbLineString, enumerate(map(line_of, rays)))


def write_concentric(path: Path, rings: int) -> None:
    """Closed lines of 32 sides about one point, 2 m apart."""
    angles = np.arange(33) % 32 * math.tau / 32
    paths = (polar(np.full(33, 100.0 + 2 * i), angles) for i in range(rings))
    write_geometries(path, EPSG, ogr.wkbLineString, enumerate(map(line_of, paths)))


def write_diagonals(path: Path, lines: int) -> None:
    """Parallel segments of 14 km at 45 degrees, 1 m apart."""
    ends = np.array([(0, 0), (10_000, 10_000)])
    paths = (ends + (i * math.sqrt(2), 0) for i in range(lines))
    write_geometries(path, EPSG, ogr.wkbLineString, enumerate(map(line_of, paths)))
