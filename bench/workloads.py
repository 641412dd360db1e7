"""The layers to measure on."""
import math
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

from osgeo import gdal

from gshhg import write_shorelines
from synthetic import (write_bands, write_concentric, write_contours, write_diagonals, write_holes,
                       write_raster, write_rays, write_ring, write_star)

ROOT = Path(__file__).resolve().parents[1]
SAMPLES = {ROOT / "sample_shapefiles" / f"{name}.shp": tolerance for name, tolerance in (
    ("coast", 200.0), ("rivers", 600.0), ("lakes", 600.0), ("contours", 70.0),
    ("elevation_classes", 120.0), ("provinces", 3000.0))}


@dataclass(frozen=True)
class Workload:
    name: str
    title: str
    tolerance: float
    write: Callable[[Path, float], None]  # at a share of the full size

    def shapefile(self, cache: Path, size: float) -> Path:
        """The layer in the cache, made on first use."""
        path = cache / f"{self.name}-{size:g}" / f"{self.name}.shp"
        if not path.exists():
            print(f"Making {path}", file=sys.stderr)
            cache.mkdir(parents=True, exist_ok=True)
            # Moved into place when whole, so that an interrupted run caches nothing.
            with tempfile.TemporaryDirectory(dir=cache) as scratch:
                draft = Path(scratch, self.name)
                draft.mkdir()
                self.write(draft / path.name, size)
                draft.rename(path.parent)
        return path


def shores(west: float, east: float, south: float, north: float,
           epsg: int) -> Callable[[Path, float], None]:
    """A smaller size is a smaller window about the same centre."""
    def write(path: Path, size: float) -> None:
        cut = (1 - math.sqrt(size)) / 2
        x, y = cut * (east - west), cut * (north - south)
        write_shorelines(path, f"{west + x:g}/{east - x:g}/{south + y:g}/{north - y:g}", epsg)
    return write


def write_countries(path: Path, _size: float) -> None:
    """Natural Earth's, as Debian's qgis-common has them."""
    gdal.VectorTranslate(str(path), "/usr/share/qgis/resources/data/world_map.gpkg",
                         layers=["countries"], selectFields=["NAME"],
                         layerCreationOptions=["ENCODING=UTF-8"])


def counted(write: Callable[[Path, int], None], full: int) -> Callable[[Path, float], None]:
    return lambda path, size: write(path, math.ceil(full * size))


COAST = Workload("coast_1m", "Northern Europe", 200, shores(-10, 40, 50, 72, epsg=3035))
WORLD = Workload("coast_world", "The world", 200, shores(-180, 180, -90, 90, epsg=8857))
NORWAY = Workload("norway", "Southern Norway", 1500, shores(4, 12, 58, 64, epsg=25832))
COUNTRIES = Workload("countries", "The world's countries", 10_000, write_countries)
CONTOURS = Workload("contours", "Crowded contours", 400, counted(write_contours, 790_000))
BANDS = Workload("bands", "A coverage", 200, counted(write_bands, 3_900_000))
RASTER = Workload("raster", "A raster of 100,000 polygons", 120, counted(write_raster, 100_000))
RING = Workload("ring", "One ring of 2M vertices", 200, counted(write_ring, 2_000_000))
GROWING = [
    RASTER,
    RING,
    Workload("holes", "One polygon with 100,000 holes", 60, counted(write_holes, 100_000)),
    Workload("star", "1,000 lines at one junction", 100, counted(write_star, 1000)),
]
BUNDLES = [
    Workload("rays", "10,000 rays from one point", 5, counted(write_rays, 10_000)),
    Workload("concentric", "1,000 concentric rings", 5, counted(write_concentric, 1000)),
    Workload("diagonals", "5,000 parallel diagonals", 5, counted(write_diagonals, 5000)),
]
