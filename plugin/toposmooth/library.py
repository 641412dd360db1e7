"""Finds and loads the library that the standalone zip carries for this system."""
import functools
import platform
import shutil
import sys
import tempfile
from pathlib import Path

from qgis.core import QgsProcessingException, QgsProcessingUtils

from . import binding


def system() -> str:
    """As scripts/systems.sh names it. On Windows for ARM, QGIS is an emulated x86 program."""
    if sys.platform == "win32":
        return "windows-x86_64" if "AMD64" in sys.version else "windows-other"
    name = "macos" if sys.platform == "darwin" else sys.platform
    return f"{name}-{platform.machine().replace('aarch64', 'arm64')}"


FOLDER = Path(__file__).with_name("libraries") / system()
LACK = f"This copy of the plugin has no library for {FOLDER.name}, so it"


def is_present() -> bool:
    return binding.find(FOLDER).is_file()


@functools.lru_cache(maxsize=None)
def load() -> binding.Library:
    """Loads a copy if it can, so that the plugin can be upgraded while QGIS runs: Windows locks a
    loaded file, and other systems would keep the old library for the same path."""
    path = binding.find(FOLDER)
    try:
        folder = tempfile.mkdtemp(prefix="toposmooth", dir=QgsProcessingUtils.tempFolder())
        return binding.load(Path(shutil.copy(path, folder)))
    except (OSError, ImportError):
        pass  # the temporary folder may forbid programs
    try:
        return binding.load(path)
    except ImportError as error:
        raise QgsProcessingException(f"The plugin {error}") from error
