"""The figures of tiles and partitions, and the report that they add up to."""
from __future__ import annotations

from collections import Counter
from typing import Any, Hashable, NamedTuple

import pyarrow.compute
import shapely

from .. import binding
from . import calls

FORMAT_VERSION = 1
MOST_LISTED = 1000  # stretches of a kind
KINDS = ("unsmoothed", "too_coarse")
COUNTED = ("edges", "control_points", "inflections", "unsmoothed_stretches", "too_coarse_stretches")

DISAGREEMENT = ("two tiles gave different results for a border that they share, so the layer would "
                "have a gap. Check that all workers have the same build of toposmooth, and please "
                "report this if they do. Another number of tiles may get round it")


class Stretch(NamedTuple):
    """One that is reported. It is of the row at a position in a partition."""
    batch: int
    position: int
    kind: str
    reason: str
    length: float
    location: list[float]
    bbox: list[float]


class TileFigures(NamedTuple):
    """Of one tile, or of several."""
    sums: Counter[str]
    highest: dict[str, float]
    hints: Counter[tuple[str, str | None, str]]  # by the bytes of the tiles that gave each
    stretches: list[Stretch]


class BatchFigures(NamedTuple):
    counts: dict[str, int]
    seconds: float
    labels: dict[int, Hashable]  # of the rows that have a stretch, by their positions


def stretches_of(job: binding.Job, kind: str) -> list[Stretch]:
    def described(found: binding.Stretch) -> Stretch:
        line = shapely.from_wkb(found.wkb)
        middle = line.interpolate(0.5, normalized=True)
        return Stretch(*calls.origin(job, found.feature), kind, found.reason, line.length,
                       [middle.x, middle.y], list(line.bounds))
    return [described(found) for found in getattr(job, kind)()[:MOST_LISTED]]


def figures_of_tile(job: binding.Job, result: calls.TileResult, delivered: Any, returned: int,
                    seconds: float) -> TileFigures:
    sizes = pyarrow.compute.binary_length(pyarrow.array(delivered["chunks"].array)).to_numpy()
    own, taken = int(sizes[delivered["is_own"].to_numpy()].sum()), int(sizes.sum())
    sums: Any = Counter({name: int(job.figure(name)) for name in COUNTED})
    sums.update({kind: job.figure(f"{kind}_share") * result.length for kind in KINDS})
    sums.update(tiles=1, length=result.length, checksum=result.checksum, own_bytes=own,
                bytes_to_tiles=taken, bytes_from_tiles=returned, seconds=seconds)
    highest = {"seconds": seconds, "bytes": float(taken)}
    if result.length > 0:
        highest.update({name: job.figure(name) for name in ("tolerance", "max_deviation")})
        highest["precision"] = job.figure("precision")
        # The least are wanted of these.
        for name in "least_tolerance", "precision_needed":
            highest[name] = -job.figure(name)
    hints = Counter({(hint.name, hint.option, hint.text): own for hint in job.hints()
                     if not hint.is_warning})
    return TileFigures(sums, highest, hints,
                       [stretch for kind in KINDS for stretch in stretches_of(job, kind)])


def added(*parts: TileFigures) -> TileFigures:
    total = TileFigures(Counter(), {}, Counter(), [])
    for part in parts:
        total.sums.update(part.sums)
        total.hints.update(part.hints)
        for name, value in part.highest.items():
            total.highest[name] = max(value, total.highest.get(name, value))
    stretches = sorted(stretch for part in parts for stretch in part.stretches)
    for kind in KINDS:
        total.stretches.extend([found for found in stretches if found.kind == kind][:MOST_LISTED])
    return total


def checked(total: TileFigures) -> TileFigures:
    if total.sums["checksum"] % 2 ** 64:
        raise RuntimeError(DISAGREEMENT)
    return total


def stretch_entries(kind: str, tiles: TileFigures,
                    batches: tuple[BatchFigures, ...]) -> dict[str, Any]:
    listed = [{"fid": batches[found.batch].labels[found.position], "reason": found.reason,
               "length": found.length, "location": found.location, "bbox": found.bbox}
              for found in tiles.stretches if found.kind == kind]
    return {f"{kind}_share": tiles.sums[kind] / (tiles.sums["length"] or 1), kind: listed,
            f"{kind}_truncated": len(listed) < tiles.sums[f"{kind}_stretches"]}


def cluster_entries(tiles: TileFigures, batches: tuple[BatchFigures, ...]) -> dict[str, Any]:
    sums = tiles.sums
    halo = sums["bytes_to_tiles"] - sums["own_bytes"]
    return {"partitions": len(batches), "tiles": sums["tiles"],
            "halo_share": halo / (sums["bytes_to_tiles"] or 1),
            "bytes_to_tiles": sums["bytes_to_tiles"], "bytes_from_tiles": sums["bytes_from_tiles"],
            "largest_tile_bytes": int(tiles.highest["bytes"]),
            "tile_seconds": sums["seconds"], "slowest_tile_seconds": tiles.highest["seconds"],
            "partition_seconds": sum(batch.seconds for batch in batches)}


def report_of(unit: str | None, sieved: dict[str, float], tiles: TileFigures,
              *batches: BatchFigures) -> dict[str, Any]:
    report: dict[str, Any] = {"format_version": FORMAT_VERSION,
                              "version": binding.load().version().decode(), "unit": unit}
    for name in batches[0].counts:
        report[name] = sum(batch.counts[name] for batch in batches)
    report.update({name: tiles.sums[name] for name in COUNTED}, **sieved)
    report.update({name: abs(tiles.highest.get(name, 0.0)) for name in (
        "tolerance", "least_tolerance", "max_deviation", "precision", "precision_needed")})
    for kind in KINDS:
        report.update(stretch_entries(kind, tiles, batches))
    report["hints"] = [dict(zip(("name", "option", "text"), hint))
                       for hint, size in tiles.hints.items() if 2 * size > tiles.sums["own_bytes"]]
    report["cluster"] = cluster_entries(tiles, batches)
    return report


def warnings_of(tiles: TileFigures) -> list[str]:
    texts = {"unsmoothed": "could not be certified and kept its input vertices",
             "too_coarse": "has no room on the grid of precision, so a polygon may be invalid"}
    return [f"{100 * tiles.sums[kind] / (tiles.sums['length'] or 1):.3g}% of the length {text}; "
            f"the report's {kind!r} says where"
            for kind, text in texts.items() if tiles.sums[f"{kind}_stretches"]]
