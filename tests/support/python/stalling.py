"""Holding a run of the command still while it writes."""
import contextlib
import fcntl
import os
import pathlib
import subprocess

import pytest

from command import BINARY, PATIENCE


@contextlib.contextmanager
def stalled(*arguments, **options):
    """A run that has begun its output and cannot go on: its progress bar meets a full pipe.

    Yields the process and a function that lets it go on."""
    reader, writer = os.pipe()
    filling = fcntl.fcntl(writer, fcntl.F_GETPIPE_SZ)
    os.write(writer, bytes(filling))
    process = subprocess.Popen([BINARY, "-progress", *arguments], stdout=writer,
                               stderr=subprocess.PIPE, text=True, **options)
    os.close(writer)
    try:
        while not any(pathlib.Path().glob(".*/**/new/*")):
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.01)
        yield process, lambda: os.read(reader, filling)
    finally:
        process.kill()
        process.wait()
        process.stderr.close()
        os.close(reader)


def finish(process):
    process.wait(PATIENCE)
    return process.returncode, process.stderr.read()
