"""Puts the library into the wheel. It is compiled, unless a ready one is given:

    TOPOSMOOTH_WHEEL_LIBRARY=libtoposmooth-0.dll TOPOSMOOTH_WHEEL_PLATFORM=win_amd64 \\
        pip wheel --no-deps .
"""
from __future__ import annotations

import os
import runpy
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging.tags import platform_tags

LIBRARY, PLATFORM = "TOPOSMOOTH_WHEEL_LIBRARY", "TOPOSMOOTH_WHEEL_PLATFORM"


def own_platform() -> str:
    """A library that is compiled here makes none of the promises of manylinux or musllinux."""
    return next(tag for tag in platform_tags() if not tag.startswith(("manylinux", "musllinux")))


def suffix_on(platform: str) -> str:
    return ".dll" if platform.startswith("win") else ".dylib" if "macosx" in platform else ".so"


class Hook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        library, platform = os.environ.get(LIBRARY), os.environ.get(PLATFORM)
        if platform and not library:
            raise RuntimeError(f"{PLATFORM} needs that platform's library in {LIBRARY}")
        platform = platform or own_platform()
        build_data.update(pure_python=False, tag=f"py3-none-{platform}")
        if version == "editable":
            self.compile(Path(self.root, "python", "toposmooth"))
            return
        path = Path(library).resolve() if library else self.compile(Path(self.scratch.name))
        build_data["force_include"][str(path)] = f"toposmooth/libtoposmooth{suffix_on(platform)}"

    def compile(self, folder: Path) -> Path:
        compiler = runpy.run_path(str(Path(self.root, "python", "tools", "compiler.py")))
        return Path(compiler["build"](folder))

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
