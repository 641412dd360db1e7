"""libtoposmooth through ctypes: WKB in, WKB out. toposmooth.h describes the calls.

The QGIS plugin carries this file too, so it uses only the standard library of Python 3.8.
"""
from __future__ import annotations

import ctypes
import functools
import keyword
import os
import sys
import threading
from ctypes import (POINTER, byref, c_char_p, c_double, c_int, c_size_t, c_ssize_t, c_uint,
                    c_void_p)
from pathlib import Path
from typing import Any, Callable, NamedTuple

FILE_NAME = "libtoposmooth" + {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
VARIABLE = "TOPOSMOOTH_LIBRARY"
POLL_SECONDS = 0.05

OK, USAGE, OPTION, GEOMETRY, LIMIT, MEMORY, CANCELLED, FORMAT, HELPER = range(9)

PROGRESS = ctypes.CFUNCTYPE(c_int, c_double, c_void_p)
JOB, SIZE_OUT, DOUBLES = c_void_p, POINTER(c_size_t), POINTER(c_double)
WKB_IN, WKB_OUT = (c_char_p, c_size_t), (POINTER(c_void_p), SIZE_OUT)

# Each call without its "tsm_": the result, and then the arguments.
PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "version": (c_char_p,),
    "option_name": (c_char_p, c_size_t),
    "option_help": (c_char_p, c_size_t),
    "option_kind": (c_char_p, c_size_t),
    "option_choice": (c_char_p, c_size_t, c_size_t),
    "figure_name": (c_char_p, c_size_t),
    "job_new": (JOB,),
    "job_free": (None, JOB),
    "job_error": (c_char_p, JOB),
    "job_failed_feature": (c_int, JOB, SIZE_OUT),
    "job_set_option": (c_int, JOB, c_char_p, c_char_p),
    "job_set_unit": (c_int, JOB, c_double),
    "job_set_ellipsoid": (c_int, JOB, c_double, c_double, c_double),
    "job_set_progress": (None, JOB, PROGRESS, c_void_p),
    "job_add": (c_int, JOB, *WKB_IN),
    "job_add_locked": (c_int, JOB, *WKB_IN),
    "job_add_barrier": (c_int, JOB, *WKB_IN),
    "job_set_tolerance": (c_int, JOB, c_size_t, c_char_p),
    "job_run": (c_int, JOB),
    "job_result": (c_int, JOB, c_size_t, *WKB_OUT),
    "job_figure": (c_double, JOB, c_char_p),
    "job_unsmoothed": (c_int, JOB, c_size_t, SIZE_OUT, *WKB_OUT),
    "job_unsmoothed_reason": (c_char_p, JOB, c_size_t),
    "job_removed": (c_int, JOB, c_size_t, SIZE_OUT, *WKB_OUT),
    "job_removed_reason": (c_char_p, JOB, c_size_t),
    "job_off_band": (c_int, JOB, c_size_t, SIZE_OUT, *WKB_OUT),
    "job_too_coarse": (c_int, JOB, c_size_t, SIZE_OUT, *WKB_OUT),
    "job_too_coarse_reason": (c_char_p, JOB, c_size_t),
    "job_is_dropped": (c_int, JOB, c_size_t),
    "job_hint": (c_char_p, JOB, c_size_t),
    "job_hint_name": (c_char_p, JOB, c_size_t),
    "job_hint_option": (c_char_p, JOB, c_size_t),
    "job_hint_is_warning": (c_int, JOB, c_size_t),
    "job_keep_splines": (c_int, JOB),
    "job_spline_count": (c_size_t, JOB, c_size_t),
    "job_spline": (c_int, JOB, c_size_t, c_size_t, POINTER(c_uint), SIZE_OUT, POINTER(DOUBLES),
                   POINTER(DOUBLES)),
    "job_path_edges": (c_int, JOB, c_size_t, c_size_t, POINTER(POINTER(c_ssize_t)), SIZE_OUT),
    # Those of toposmooth_tiles.h. toposmooth.dask has their structures.
    "job_split": (c_int, JOB, ctypes.c_uint32, c_void_p),
    "job_add_overview": (c_int, JOB, c_char_p, c_void_p),
    "job_surround": (c_int, JOB, c_void_p, c_size_t),
    "job_add_chunks": (c_int, JOB, c_void_p, c_size_t, c_int),
    "job_run_tile": (c_int, JOB, c_void_p),
    "job_feature_origin": (c_int, JOB, c_size_t, POINTER(ctypes.c_uint32), SIZE_OUT),
    "job_join": (c_int, JOB, *WKB_IN, c_void_p),
    "job_cover": (c_int, JOB, c_void_p, DOUBLES),
    "job_sieve_tile": (c_int, JOB, c_char_p, c_void_p),
}

# Only these release the GIL. Winning it back from a busy thread takes milliseconds, which would be
# far too long for a call that is made for each feature.
LONG_CALLS = {"job_run", "job_free", "job_split", "job_run_tile", "job_join", "job_cover",
              "job_sieve_tile"}

# The command's limits on longitudes and latitudes, in degrees: world layers overshoot a little.
# Beyond them a declared CRS is wrong, as happens to projected coordinates in GeoJSON.
MOST_LONGITUDE, MOST_LATITUDE = 540, 91
NOT_DEGREES = ("the data is declared as longitude/latitude but its coordinates are not degrees: "
               "they are taken as planar")


class Error(Exception):
    """A call has failed. `feature` is the number of the feature at fault, if one is."""

    def __init__(self, status: int, text: str, feature: int | None = None) -> None:
        super().__init__(status, text, feature)
        self.status, self.text, self.feature = status, text, feature

    def __str__(self) -> str:
        return self.text


class Option(NamedTuple):
    name: str
    kind: str
    choices: list[str]
    help: str

    @property
    def keyword(self) -> str:
        """The name, or as_ for a name that Python reserves."""
        return self.name + "_" * keyword.iskeyword(self.name)


class Hint(NamedTuple):
    name: str
    option: str | None
    text: str
    is_warning: bool


class Stretch(NamedTuple):
    feature: int
    reason: str
    wkb: bytes


class Spline(NamedTuple):
    """The knots, and the control points as x, y, x, y, ..., are arrays of doubles."""
    degree: int
    knots: bytes
    controls: bytes


def encoded(text: str) -> bytes:
    """C would stop reading at a NUL, so that is spelt out."""
    return text.replace("\0", r"\0").encode(errors="replace")


def texts(text_at: Callable[[int], bytes | None]) -> list[str]:
    """The strings for index 0, 1, ... until NULL."""
    found: list[str] = []
    while (text := text_at(len(found))) is not None:
        found.append(text.decode())
    return found


class Library:
    """Has the calls of PROTOTYPES as attributes."""

    def __init__(self, path: Path) -> None:
        holding, releasing = ctypes.PyDLL(str(path)), ctypes.CDLL(str(path))
        for name, (result, *arguments) in PROTOTYPES.items():
            function = getattr(releasing if name in LONG_CALLS else holding, f"tsm_{name}")
            function.restype, function.argtypes = result, arguments
            setattr(self, name, function)

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"tsm_{name} has no prototype")

    def options(self) -> list[Option]:
        return [Option(name, self.option_kind(index).decode(),
                       texts(functools.partial(self.option_choice, index)),
                       self.option_help(index).decode())
                for index, name in enumerate(texts(self.option_name))]


def find(folder: Path = Path(__file__).parent) -> Path:
    """The library that TOPOSMOOTH_LIBRARY names, or else the one in `folder`."""
    return Path(os.environ.get(VARIABLE) or folder / FILE_NAME).absolute()


@functools.lru_cache(maxsize=None)
def load(path: Path | None = None) -> Library:
    path = path or find()
    try:
        return Library(path)
    except (OSError, AttributeError) as error:
        raise ImportError(f"cannot load the toposmooth library {path}: {error}") from error


class Job:
    """One run. Use it in a `with` statement, which frees its memory."""

    def __init__(self, library: Library) -> None:
        self.library = library
        self.count = 0  # of the features and barriers so far
        self._result = c_void_p(), c_size_t()
        self._in_use = threading.Lock()
        self._handle = library.job_new()
        if not self._handle:
            raise Error(MEMORY, "out of memory")

    def __enter__(self) -> Job:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Frees the job, once a run that has been cancelled has ended."""
        with self._in_use:
            handle, self._handle = self._handle, None
            self.library.job_free(handle)

    def ask(self, name: str, *arguments: object) -> Any:
        """Returns the result of tsm_job_NAME."""
        return getattr(self.library, f"job_{name}")(self._handle, *arguments)

    def call(self, name: str, *arguments: object, feature: int | None = None) -> None:
        """Calls tsm_job_NAME, and raises Error if it fails."""
        self._check(self.ask(name, *arguments), feature)

    def _check(self, status: int, feature: int | None = None) -> None:
        if status == OK:
            return
        failed = c_size_t()
        if self.ask("failed_feature", byref(failed)):
            feature = failed.value
        raise Error(status, self.ask("error").decode(errors="replace"), feature)

    # ---- Before the run ----

    def set_option(self, name: str, value: str) -> None:
        self.call("set_option", encoded(name), encoded(value))

    def set_unit(self, metres: float) -> None:
        self.call("set_unit", metres)

    def set_ellipsoid(self, semi_major: float, inverse_flattening: float,
                      degrees_per_unit: float) -> None:
        self.call("set_ellipsoid", semi_major, inverse_flattening, degrees_per_unit)

    def add(self, wkb: bytes | None, locked: bool = False) -> None:
        self._add(self.library.job_add_locked if locked else self.library.job_add, wkb)

    def add_barrier(self, wkb: bytes | None) -> None:
        self._add(self.library.job_add_barrier, wkb)

    def _add(self, function: Callable[..., int], wkb: bytes | None) -> None:
        """Not through call(), which would take longer than the library does. So too result()."""
        status = function(self._handle, wkb, len(wkb) if wkb else 0)
        if status != OK:
            self._check(status, self.count)
        self.count += 1

    def set_tolerance(self, feature: int, length: str) -> None:
        self.call("set_tolerance", feature, encoded(length), feature=feature)

    def keep_splines(self) -> None:
        self.call("keep_splines")

    # ---- The run ----

    def run(self, progress: Callable[[float], object] = lambda done: None) -> None:
        """Calls `progress` on this thread with the share that is done. An exception from it, or
        from a signal's handler, cancels the run.

        The library works on another thread. Python runs signal handlers only on the main one, and
        an exception that they raised inside a callback from C would be lost.
        """
        done, status, stop = 0.0, CANCELLED, False
        ended = threading.Event()

        def note(share: float, _data: object) -> bool:
            nonlocal done
            done = share
            return stop

        def work() -> None:
            nonlocal status
            with self._in_use:
                status = self.ask("run")
            ended.set()

        self._callback = PROGRESS(note)  # must outlive a run that is cancelled
        self.ask("set_progress", self._callback, None)
        try:
            progress(0.0)
            threading.Thread(target=work, name="toposmooth").start()
            while not ended.wait(POLL_SECONDS):
                progress(done)
        finally:
            stop = True
        self._check(status)
        progress(1.0)

    # ---- After the run ----

    def result(self, feature: int) -> bytes | None:
        address, size = self._result
        status = self.library.job_result(self._handle, feature, address, size)
        if status != OK:
            self._check(status)
        return ctypes.string_at(address, size.value) or None

    def is_dropped(self, feature: int) -> bool:
        return bool(self.ask("is_dropped", feature))

    def figure(self, name: str) -> float:
        return float(self.ask("figure", name.encode()))

    def figures(self) -> dict[str, float]:
        return {name: self.figure(name) for name in texts(self.library.figure_name)}

    def hints(self) -> list[Hint]:
        def hint(index: int, text: str) -> Hint:
            option = self.ask("hint_option", index)
            return Hint(self.ask("hint_name", index).decode(), option and option.decode(), text,
                        bool(self.ask("hint_is_warning", index)))
        return [hint(*each) for each in enumerate(texts(functools.partial(self.ask, "hint")))]

    def _stretch(self, name: str, index: int, reason: str) -> Stretch:
        feature, address, size = c_size_t(), c_void_p(), c_size_t()
        self.call(name, index, byref(feature), byref(address), byref(size))
        return Stretch(feature.value, reason, ctypes.string_at(address, size.value))

    def _with_reasons(self, name: str) -> list[Stretch]:
        reasons = texts(functools.partial(self.ask, f"{name}_reason"))
        return [self._stretch(name, *numbered) for numbered in enumerate(reasons)]

    def unsmoothed(self) -> list[Stretch]:
        return self._with_reasons("unsmoothed")

    def removed(self) -> list[Stretch]:
        return self._with_reasons("removed")

    def off_band(self) -> list[Stretch]:
        return [self._stretch("off_band", index, "nearer to the input than a negative limit asks")
                for index in range(int(self.figure("off_band_stretches")))]

    def too_coarse(self) -> list[Stretch]:
        return self._with_reasons("too_coarse")

    def splines(self, edge: int) -> list[Spline]:
        return [self._spline(edge, index) for index in range(self.ask("spline_count", edge))]

    def _spline(self, edge: int, index: int) -> Spline:
        degree, count, knots, controls = c_uint(), c_size_t(), DOUBLES(), DOUBLES()
        self.call("spline", edge, index, *map(byref, (degree, count, knots, controls)))
        double = ctypes.sizeof(c_double)
        return Spline(degree.value,
                      ctypes.string_at(knots, (count.value + degree.value + 1) * double),
                      ctypes.string_at(controls, 2 * count.value * double))

    def paths(self, feature: int) -> list[list[int]]:
        """The signed edges along each of the feature's points, lines and rings."""
        paths: list[list[int]] = []
        edges, count = POINTER(c_ssize_t)(), c_size_t()
        while True:
            status = self.ask("path_edges", feature, len(paths), byref(edges), byref(count))
            if status == USAGE:  # past the last path
                return paths
            self._check(status)
            paths.append(edges[:count.value])
