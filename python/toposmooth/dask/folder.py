"""The GeoParquet folder that is written. It moves into place only when it is whole."""
from __future__ import annotations

import contextlib
import json
import os
import re
import shutil
import signal
import tempfile
import uuid
from pathlib import Path
from typing import Any, Iterator

import pyarrow
import pyarrow.parquet

from .tasks import Remainder

PART = re.compile(r"part\.\d+\.parquet")


def check_destination(folder: Path, sources: list[str], overwrite: bool) -> None:
    if not os.access(folder.parent, os.W_OK):
        raise ValueError(f"cannot write in {folder.parent}")
    if not folder.exists():
        return
    if any(folder == Path(file).resolve() or folder in Path(file).resolve().parents
           for file in sources):
        raise ValueError(f"{folder} would replace the source")
    if not folder.is_dir() or not all(PART.fullmatch(file.name) for file in folder.iterdir()):
        raise ValueError(f"{folder} exists, and is no folder of part.N.parquet files")
    if not overwrite and any(folder.iterdir()):
        raise ValueError(f"{folder} exists: add --overwrite to replace it")


@contextlib.contextmanager
def undisturbed() -> Iterator[None]:
    """It is too late to stop."""
    before = {number: signal.signal(number, signal.SIG_IGN)
              for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


@contextlib.contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """A hidden folder beside it, with an empty `parts` in it. It is removed afterwards."""
    stage = Path(tempfile.mkdtemp(prefix=".toposmooth-", dir=folder.parent))
    try:
        (stage / "parts").mkdir()
        yield stage
    finally:
        with undisturbed():
            # Renamed first, so that a task which is still running cannot add to it.
            shutil.rmtree(stage.rename(stage.with_suffix(".ended")), ignore_errors=True)


def write_part(stage: Path, geo: dict[str, Any], number: int, remainder: Remainder,
               wkb: Any) -> None:
    """A task may be run twice, or be killed, so the part gets its name last."""
    geometry, attributes = geo["primary_column"], remainder.attributes
    table = attributes.set_column(attributes.column_names.index(geometry), geometry,
                                  wkb.cast(pyarrow.binary()))
    if remainder.is_dropped.any():
        table = table.filter(~remainder.is_dropped)
    kept = {key: value for key, value in (table.schema.metadata or {}).items() if key == b"pandas"}
    table = table.replace_schema_metadata({**kept, b"geo": json.dumps(geo)})
    draft = stage / uuid.uuid4().hex
    others = [name for name in table.column_names if name != geometry]
    pyarrow.parquet.write_table(table, draft, use_dictionary=others, write_statistics=others)
    # Readers take the files in the order of their names.
    os.replace(draft, stage / "parts" / f"part.{number:06}.parquet")


def publish(stage: Path, folder: Path, count: int) -> None:
    if len(list((stage / "parts").iterdir())) != count:
        raise RuntimeError(f"the workers do not share {folder.parent} with this machine")
    earlier = folder.rename(stage / "earlier") if folder.exists() else None
    try:
        (stage / "parts").rename(folder)
    except OSError:
        if earlier:
            earlier.rename(folder)
        raise
