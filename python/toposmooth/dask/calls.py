"""The library's calls for tiles, which toposmooth_tiles.h describes."""
from __future__ import annotations

import ctypes
from ctypes import byref, c_double, c_size_t, c_uint32, c_uint64, c_void_p
from typing import Any, Iterable, NamedTuple

import numpy
import pyarrow

from ..binding import Job
from ..rows import Array

BOX = numpy.dtype([("bounds", float, 4), ("chunk", numpy.uint32), ("is_straight", numpy.uint32)])
OUTLINE = numpy.dtype([("name", numpy.uint64), ("next", numpy.uint64), ("area", float),
                       ("bounds", float, 4)])
REMOVALS = ("removed_islands", "removed_holes", "removed_closed_lines", "removed_nested",
            "merged_faces")


class Items(ctypes.Structure):
    _fields_ = [("count", c_size_t), ("bytes", c_void_p), ("starts", c_void_p),
                ("batches", c_void_p)]


class Overview(ctypes.Structure):
    _fields_ = [("bounds", c_double * 4), ("largest_tolerance", c_double),
                ("has_own_tolerances", c_uint32), ("needs_neighbours", c_uint32)]


class Batch(ctypes.Structure):
    _fields_ = [("chunks", Items), ("boxes", c_void_p), ("box_count", c_size_t),
                ("frame", c_void_p), ("frame_size", c_size_t), ("vertices", c_size_t),
                ("overview", Overview)]


class TileResult(ctypes.Structure):
    _fields_ = [("chunks", Items), ("length", c_double), ("checksum", c_uint64)]


class Joined(ctypes.Structure):
    _fields_ = [("features", Items), ("vertices", c_size_t), ("arcs", c_size_t)]


class SievedTile(ctypes.Structure):
    _fields_ = [("features", Items), ("is_dropped", c_void_p), ("widest_cluster", c_double * 4),
                ("outlines", c_void_p), ("outline_count", c_size_t), ("checksum", c_uint64),
                ("min_area", c_double), *((name, c_size_t) for name in REMOVALS),
                ("small_features", c_size_t)]


class Strings(NamedTuple):
    """Byte strings that follow each other: string i is data[starts[i]:starts[i + 1]]."""
    data: Array
    starts: Array

    def arrow(self) -> Any:
        return pyarrow.LargeBinaryArray.from_buffers(
            pyarrow.large_binary(), len(self.starts) - 1,
            [None, pyarrow.py_buffer(self.starts), pyarrow.py_buffer(self.data)])

    def take(self, numbers: Array) -> Strings:
        starts = numpy.concatenate([[0], numpy.diff(self.starts)[numbers].cumsum()])
        data = self.arrow().take(numbers).buffers()[2]
        return Strings(numpy.frombuffer(data or b"", numpy.uint8), starts)

    def merged(self, firsts: Array) -> Strings:
        """Joins the strings from each of these on into one."""
        return Strings(self.data, numpy.append(self.starts[firsts], self.starts[-1]))


def copied(address: int | None, count: int, dtype: Any) -> Array:
    array = numpy.empty(count, dtype)
    if count:
        ctypes.memmove(array.ctypes.data, address or 0, array.nbytes)
    return array


def strings_of(items: Items) -> Strings:
    starts = copied(items.starts, items.count + 1, numpy.int64)
    return Strings(copied(items.bytes, starts[-1], numpy.uint8), starts)


def split(job: Job, number: int) -> Batch:
    batch = Batch()
    job.call("split", number, byref(batch))
    return batch


def add_overviews(job: Job, overviews: Iterable[bytes]) -> bytes:
    """Returns their sum."""
    total = Overview()
    for overview in overviews:
        job.call("add_overview", overview, byref(total))
    return bytes(total)


def surroundings(job: Job, bounds: Array) -> Array:
    grown = numpy.array(bounds, float, order="C")
    job.call("surround", grown.ctypes.data, len(grown))
    return grown


def add_chunks(job: Job, chunks: Any, are_own: bool = True) -> None:
    """Takes a scalar of Arrow's."""
    buffer = chunks.as_buffer()
    job.call("add_chunks", buffer.address, buffer.size, are_own)


def run_tile(job: Job) -> TileResult:
    result = TileResult()
    job.call("run_tile", byref(result))
    return result


def origin(job: Job, feature: int) -> tuple[int, int]:
    """The batch that a tile's feature is from, and its number there."""
    batch, number = c_uint32(), c_size_t()
    job.ask("feature_origin", feature, byref(batch), byref(number))
    return batch.value, number.value


def join(job: Job, frame: bytes) -> Joined:
    joined = Joined()
    job.call("join", frame, len(frame), byref(joined))
    return joined


def cover(job: Job) -> tuple[Batch, float]:
    """Also returns the side of a square of min_area."""
    batch, side = Batch(), c_double()
    job.call("cover", byref(batch), byref(side))
    return batch, side.value


def sieve_tile(job: Job, is_own: Array) -> SievedTile:
    result = SievedTile()
    job.call("sieve_tile", is_own.astype(numpy.uint8).tobytes(), byref(result))
    return result
