"""The programs that are measured, and how each is called."""
import os
import shutil
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from database import Database
from measure import Measurement, measure
from workloads import ROOT


@dataclass(frozen=True)
class Tool:
    name: str
    template: str  # with {d} for the tolerance; a command also has {input} and {output}
    is_sql: bool = False


def toposmooth(options: str = "") -> Tool:
    return Tool(f"toposmooth {options}".strip(),
                f"toposmooth {options} -tolerance {{d}} {{output}} {{input}}")


TOPOSMOOTH = toposmooth()
COPY = Tool("ogr2ogr, only copying", "ogr2ogr {output} {input}")
SIMPLIFY = Tool("ogr2ogr -simplify", "ogr2ogr -simplify {d} {output} {input}")
MAPSHAPER = Tool("mapshaper -smooth", "mapshaper {input} -smooth {d} -o {output}")
# By default it drops small islands and intricate detail on purpose.
MAPSHAPER_UNFILTERED = Tool("mapshaper, no-prefilter",
                            "mapshaper {input} -smooth {d} no-prefilter -o {output}")
MAPSHAPER_SIMPLIFY = Tool("mapshaper -simplify",
                          "mapshaper {input} -simplify dp interval={d} keep-shapes -o {output}")
QGIS = Tool("QGIS Smooth", "qgis_process run native:smoothgeometry -- INPUT={input} "
            "ITERATIONS=1 OFFSET=0.25 MAX_ANGLE=180 OUTPUT={output}")
CHAIKIN = Tool("ST_ChaikinSmoothing", "ST_ChaikinSmoothing(geom)", is_sql=True)
WINDOW = Tool("ST_TopoSmooth", "ST_TopoSmooth(geom, {d}) OVER ()", is_sql=True)


class Runner:
    def __init__(self, command: Path, cleanup: ExitStack) -> None:
        self.command = command
        self.cleanup = cleanup
        self.programs = {
            "toposmooth": str(command),
            "mapshaper": str(ROOT / "build" / "mapshaper" / "node_modules" / ".bin" / "mapshaper"),
            # Debian's wrapper adds an option that the program then rejects.
            "qgis_process": shutil.which("qgis_process.bin") or "qgis_process"}

    @cached_property
    def database(self) -> Database:
        database = Database(self.command.parent)
        self.cleanup.callback(database.close)
        return database

    def run(self, tool: Tool, source: Path, tolerance: float, output: Path) -> Measurement:
        program, *words = (word.format(d=f"{tolerance:g}", input=source, output=output)
                           for word in tool.template.split())
        if tool.is_sql:
            return self.database.transform(source, " ".join([program, *words]), output)
        # QGIS gets a clean profile, and takes the first python3 in PATH for its own.
        return measure([self.programs.get(program, program), *words], QT_QPA_PLATFORM="offscreen",
                       QGIS_CUSTOM_CONFIG_PATH=str(output.parent),
                       PATH=f"/usr/bin{os.pathsep}{os.environ['PATH']}")
