"""How smooth a result is, and how well its rings have kept their area."""
import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_matrix, csgraph

from shapefiles import paths_of, read_geometries

Line = NDArray[np.complex128]

LOOKS = ["Wiggle", "Ring area, %"]


def excess_turning(lines: list[Line]) -> float:
    """In radians, left and right together, beyond the full turn that each free ring needs.

    A shared segment counts once, and a junction not at all.
    """
    ends = np.concatenate([line[:-1] for line in lines] + [line[1:] for line in lines])
    places, numbers = np.unique(ends, return_inverse=True)
    others = np.roll(numbers, len(numbers) // 2)
    here, there = np.divmod(np.unique((numbers * len(places) + others)[numbers != others]),
                            len(places))
    is_plain = np.bincount(here)[here] == 2
    arms = (places[there] - places[here])[is_plain]
    _, component = csgraph.connected_components(
        coo_matrix((np.ones(len(here)), (here, there)), (len(places), len(places))))
    rings = len(np.setdiff1d(component[here], component[here[~is_plain]]))
    return float(np.abs(np.angle(-arms[0::2] / arms[1::2])).sum()) - math.tau * rings


def area_of(line: Line) -> float:
    """NaN unless the line is a ring."""
    if len(line) < 4 or line[0] != line[-1]:
        return math.nan
    return abs(float(np.vdot(line[:-1] - line[0], line[1:] - line[0]).imag)) / 2


@dataclass(frozen=True)
class Looks:
    turning: float
    areas: list[list[float]]  # of each path of each feature

    @staticmethod
    def of(source: Path) -> "Looks":
        features = [[np.array(path.GetPoints())[:, :2] @ (1, 1j) for path in paths_of(geometry)]
                    for geometry in read_geometries(source)]
        return Looks(excess_turning([line for lines in features for line in lines]),
                     [[area_of(line) for line in lines] for lines in features])


def change_in_looks(before: Looks, after: Looks) -> list[str]:
    """The columns LOOKS. Rings are paired in order, so a feature that lost one is left out."""
    changes = [100 * abs(new / old - 1)
               for olds, news in zip(before.areas, after.areas, strict=True)
               if len(olds) == len(news) for old, new in zip(olds, news) if old > 0 and new >= 0]
    return [f"{after.turning / before.turning:.3f}" if before.turning > 0 else "–",
            f"{np.percentile(changes, 90):.1f}" if changes else "–"]
