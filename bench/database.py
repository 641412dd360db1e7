"""A throw-away PostgreSQL with PostGIS and the extension of a build."""
import subprocess
from pathlib import Path
from typing import Optional

from measure import Measurement, measure
from workloads import ROOT

PSQL = ["psql", "-qXAt", "-v", "ON_ERROR_STOP=1"]


class Database:
    """The server lives until close(), or until this process ends."""

    def __init__(self, build: Path) -> None:
        self.holder = subprocess.Popen(
            [ROOT / "scripts" / "with-postgis", build, "sh", "-c", "env; echo ready; cat"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        assert self.holder.stdout
        self.environment: dict[str, str] = {}
        for line in self.holder.stdout:
            if line == "ready\n":
                break
            if line.startswith("PG"):
                name, _, value = line.rstrip("\n").partition("=")
                self.environment[name] = value
        else:
            raise OSError(f"no PostgreSQL server started with the extension of {build}")
        self.loaded: Optional[Path] = None
        self.execute("CREATE EXTENSION toposmooth CASCADE")

    def close(self) -> None:
        self.holder.communicate()

    def execute(self, sql: str) -> Measurement:
        """The work is the server's, so only the wall time is known."""
        return Measurement(measure([*PSQL, "-c", sql], **self.environment).wall_seconds)

    def ogr2ogr(self, *arguments: str) -> None:
        measure(["ogr2ogr", *arguments], **self.environment)

    def transform(self, source: Path, expression: str, output: Path) -> Measurement:
        """Times only the statement that fills one table from another."""
        server = f"PG:dbname={self.environment['PGDATABASE']}"
        if self.loaded != source:
            self.ogr2ogr("-overwrite", "-nln", "source", "-nlt", "GEOMETRY", "-lco", "FID=in_order",
                         "-lco", "GEOMETRY_NAME=geom", "-lco", "SPATIAL_INDEX=NONE",
                         "-lco", "PRECISION=NO", server, str(source))
            self.execute("VACUUM ANALYZE source")
            self.loaded = source
        self.execute("DROP TABLE IF EXISTS result")
        run = self.execute(
            f"CREATE UNLOGGED TABLE result AS SELECT in_order, {expression} geom FROM source")
        self.ogr2ogr("-sql", "SELECT geom FROM result ORDER BY in_order", str(output), server)
        return run
