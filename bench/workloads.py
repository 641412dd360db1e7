"""The layers to time on. A new one is a row of WORKLOADS."""
import sys
import tempfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Callable

from gshhg import write_shorelines


@dataclass(frozen=True)
class Workload:
    name: str
    tolerance: float
    write: Callable[[Path], None]

    def shapefile(self, cache: Path) -> Path:
        """The layer in the cache, made on first use."""
        path = cache / self.name / f"{self.name}.shp"
        if not path.exists():
            print(f"Making {path}", file=sys.stderr)
            cache.mkdir(parents=True, exist_ok=True)
            # Moved into place when whole, so that an interrupted run caches nothing.
            with tempfile.TemporaryDirectory(dir=cache) as scratch:
                draft = Path(scratch, self.name)
                draft.mkdir()
                self.write(draft / path.name)
                draft.rename(path.parent)
        return path


WORKLOADS = [
    Workload("north_europe", 200, partial(write_shorelines, region="-10/40/50/72", epsg=3035)),
]
