"""What every job of a run is told."""
from __future__ import annotations

import contextlib
import numbers
from dataclasses import dataclass, replace
from typing import Any, Callable, Iterator

from .. import binding
from ..crs import inform
from ..smoothing import EXCEPTIONS, set_options
from . import calls

TOO_LARGE = "out of memory: use more tiles, or give the workers more memory"
SIEVE_REACH = 100  # in sides of a square of min_area


@contextlib.contextmanager
def explained(name: Callable[[int], str] = "feature {}".format) -> Iterator[None]:
    """Turns the library's errors into Python's. `name` names a feature by its number."""
    try:
        yield
    except binding.Error as error:
        text = TOO_LARGE if error.status == binding.MEMORY else error.text
        where = "" if error.feature is None else f"{name(error.feature)}: "
        raise EXCEPTIONS.get(error.status, ValueError)(where + text) from None


@dataclass(frozen=True)
class Settings:
    options: dict[str, Any]
    crs: Any
    tolerance_column: str | None = None
    lock_column: str | None = None
    sieve_reach: float = SIEVE_REACH

    @property
    def columns(self) -> list[str]:
        return [name for name in (self.tolerance_column, self.lock_column) if name is not None]

    @contextlib.contextmanager
    def job(self, *overviews: bytes) -> Iterator[binding.Job]:
        with explained(), binding.Job(binding.load()) as job:
            # Dask has a task running on each processor already.
            set_options(job, {"threads": 1, **self.options})
            inform(job, self.crs)
            calls.add_overviews(job, overviews)
            yield job

    def check(self) -> calls.Overview:
        """Refuses what does not work on tiles. Returns the overview of an empty layer."""
        given = self.tolerance_column, self.options.get("tolerance"), self.options.get("scale")
        with self.job() as job:
            overview: calls.Overview = calls.cover(job)[0].overview
        if all(value is None for value in given):
            raise ValueError("give a tolerance or a scale: tiles cannot take one from the whole "
                             "layer")
        if not (isinstance(self.sieve_reach, numbers.Real) and 1 <= self.sieve_reach < 1e30):
            raise ValueError(f"sieve_reach must be a number, 1 or more, not {self.sieve_reach!r}")
        return overview

    def sieve_side(self) -> float:
        """That of a square of min_area, in units of the coordinates. 0 if nothing is sieved."""
        with self.job() as job:
            return calls.cover(job)[1]

    def after_sieve(self) -> Settings:
        return replace(self, options={name: value for name, value in self.options.items()
                                      if name not in ("min_area", "drop_features")})

    def unit(self) -> str | None:
        with self.job() as job:
            return inform(job, self.crs)
