"""What the parts of the benchmark share: timing in turns, targets and tables."""
import math
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median
from typing import Iterable, Optional, Sequence

from looks import Looks
from manual import line_of, update_manual
from measure import LIMIT_SECONDS, Measurement
from shapefiles import count_vertices
from tools import Runner, Tool
from workloads import Workload

# A case is not repeated once it has taken this long in all.
ENOUGH_SECONDS = 10


@dataclass
class Case:
    tool: Tool
    source: Path
    tolerance: float
    runs: list[Measurement] = field(default_factory=list)
    vertices: int = 0
    vertices_written: int = 0
    looks: Optional[Looks] = None  # of what was written, if the part asked for them

    @property
    def wall(self) -> float:
        return median(run.wall_seconds for run in self.runs)

    @property
    def cpu(self) -> float:
        return median(run.cpu_seconds for run in self.runs)

    @property
    def peak(self) -> float:
        return max(run.peak_megabytes for run in self.runs)


def number(value: float, decimals: int = 2) -> str:
    """A dash for what is not known."""
    return f"{value:,.{decimals}f}" if math.isfinite(value) else "–"


def seconds(value: float) -> str:
    return f"over {LIMIT_SECONDS}" if math.isinf(value) else number(value)


@dataclass
class Bench:
    runner: Runner
    cache: Path
    size: float
    repeats: int
    layers: dict[Path, float]  # with their tolerances, for the parts that are not timed
    countries: Optional[Path]  # in place of the manual's
    updates_manual: bool
    dask_python: Optional[Path] = None
    targets: list[list[str]] = field(default_factory=list)

    def case(self, tool: Tool, workload: Workload, share: float = 1) -> Case:
        return Case(tool, workload.shapefile(self.cache, self.size * share), workload.tolerance)

    def time(self, cases: Sequence[Case], with_looks: bool = False) -> None:
        """The cases take turns, so that a busy spell on the machine slows them all alike."""
        # Counting also warms the file cache.
        counts = {source: count_vertices(source) for source in {case.source for case in cases}}
        for _ in range(self.repeats):
            for case in cases:
                case.vertices = counts[case.source]
                if sum(run.wall_seconds for run in case.runs) < ENOUGH_SECONDS:
                    self.time_once(case, with_looks)

    def time_once(self, case: Case, with_looks: bool) -> None:
        with tempfile.TemporaryDirectory() as folder:
            output = Path(folder, "output.shp")
            case.runs.append(self.runner.run(case.tool, case.source, case.tolerance, output))
            if len(case.runs) == 1 and math.isfinite(case.wall):
                case.vertices_written = count_vertices(output)
                case.looks = Looks.of(output) if with_looks else None

    def target(self, what: str, value: float, *, least: float = 0, most: float = math.inf,
               of: Sequence[Case] = ()) -> None:
        """`of` are the cases whose times the value is made from."""
        known = all(math.isfinite(case.wall) for case in of)
        self.targets.append([
            what, " and ".join(seconds(case.wall) for case in of),
            number(value if known else math.nan, 2 if value < 100 else 0),
            f"at least {least:,g}" if least else f"at most {most:,g}",
            "not known" if not known else "met" if least <= value <= most else "**missed**"])

    def print_table(self, title: str, columns: Sequence[str], rows: Iterable[Sequence[str]],
                    text_columns: int = 1, keeps_others: bool = False) -> None:
        """Prints each row as it comes. For `keeps_others`, see update_manual()."""
        print(f"\n{title}\n\n{line_of(columns)}")
        print("|---" * text_columns + "|--:" * (len(columns) - text_columns) + "|")
        printed = []
        for row in rows:
            print(line_of(row), flush=True)
            printed.append(row)
        if self.updates_manual:
            update_manual(columns, printed, keeps_others)

    def print_targets(self) -> None:
        if self.targets:
            self.print_table("Targets", ["Figure", "Times, s", "Measured", "Target", "Result"],
                             self.targets, keeps_others=True)
