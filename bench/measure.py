"""One timed run of a command."""
import math
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass

LIMIT_SECONDS = 120
TIMED_OUT = 124


@dataclass(frozen=True)
class Measurement:
    wall_seconds: float  # infinite if the command was stopped at the limit
    cpu_seconds: float = math.nan
    peak_megabytes: float = math.nan


def measure(command: list[str], **environment: str) -> Measurement:
    # A child's peak memory starts from that of the process that forked it, and this one has GDAL
    # loaded. GNU time is small, so it does the forking.
    with tempfile.NamedTemporaryFile("r") as usage:
        start = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-f", "%U %S %M", "-o", usage.name,
                               "timeout", "--foreground", str(LIMIT_SECONDS), *command],
                              env=os.environ | environment, capture_output=True, text=True)
        wall_seconds = time.perf_counter() - start
        if done.returncode == TIMED_OUT:
            return Measurement(math.inf)
        if done.returncode:
            raise OSError(f"{' '.join(command)} failed: {done.stderr}")
        user, system, kibibytes = map(float, usage.read().split())
    return Measurement(wall_seconds, user + system, kibibytes * 1024 / 1e6)
