"""The progress bar."""
from __future__ import annotations

import contextlib
import sys
from typing import Callable, Iterator

WIDTH = 40

Progress = Callable[[float], object]


@contextlib.contextmanager
def reporter(progress: bool | Progress) -> Iterator[Progress]:
    """The caller's own function, a bar on standard error, or nothing."""
    shown = None

    def draw(done: float) -> None:
        nonlocal shown
        line = f"\rtoposmooth [{'#' * int(WIDTH * done):{WIDTH}}] {int(100 * done):3}%"
        if progress and line != shown:
            shown = line
            print(line, end="", file=sys.stderr, flush=True)

    try:
        yield progress if callable(progress) else draw
    finally:
        if shown:
            print(file=sys.stderr)
