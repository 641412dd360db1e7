"""The Python package, beside the library alone and beside GEOS."""
import subprocess
from pathlib import Path

from cluster import install
from harness import Bench, Case
from measure import Measurement
from tools import TOPOSMOOTH
from workloads import BANDS, COAST, Workload


def time_calls(bench: Bench, python: Path, peer: str, workload: Workload) -> list[Case]:
    cases = [bench.case(TOPOSMOOTH, workload) for _ in range(2)]
    printed = subprocess.check_output([python, Path(__file__).with_name("calls.py"), peer,
                                       cases[0].source, str(workload.tolerance)], text=True)
    for case, seconds in zip(cases, printed.split()):
        case.runs.append(Measurement(float(seconds)))
    return cases


def package(bench: Bench) -> None:
    """the Python package against the library, and against Shapely's coverage_simplify"""
    python = bench.dask_python or install(bench.cache / "dask-venv")
    ours, library = cases = time_calls(bench, python, "library", COAST)
    bench.target("Coast in Python: time against `tsm_job_run` alone", ours.wall / library.wall,
                 most=1.2, of=cases)
    ours, geos = cases = time_calls(bench, python, "geos", BANDS)
    bench.target("Coverage in Python, as lines: speed against `shapely.coverage_simplify`",
                 geos.wall / ours.wall, least=1, of=cases)
