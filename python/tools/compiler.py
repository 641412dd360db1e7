"""Builds the shared library with nothing but a C compiler, from the sources in the .mk files.

CC and CFLAGS are taken from the environment.
"""
from __future__ import annotations

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# Those of Makefile.am. The coordinates depend on each operation being rounded by itself, so these
# come after the user's own.
FLAGS = ["-std=c11", "-ffp-contract=off", "-fno-math-errno", "-D_XOPEN_SOURCE=700"]

# What configure would find on each system: the library's suffix, and flags to compile and to link.
SYSTEMS: dict[str, tuple[str, list[str], list[str]]] = {
    "linux": (".so", ["-pthread", "-fPIC", "-fno-semantic-interposition"],
              ["-pthread", "-Wl,-Bsymbolic"]),
    "darwin": (".dylib", [], []),
    "win32": (".dll", [], ["-static"]),
    "other": (".so", ["-pthread", "-fPIC"], ["-pthread"]),
}


def sources(makefile: str = "src/core.mk") -> list[str]:
    """The C files that a .mk file and those that it includes give to the library."""
    text = (ROOT / makefile).read_text(encoding="utf-8").replace("\\\n", " ")
    lists = re.findall(r"^lib\w+_la_SOURCES \+?=(.*)", text, re.MULTILINE)
    found = [name for names in lists for name in names.split() if name.endswith(".c")]
    for included in re.findall(r"^include (\S+)", text, re.MULTILINE):
        found += sources(included)
    return found


def definitions() -> list[str]:
    configure = (ROOT / "configure.ac").read_text(encoding="utf-8")
    version = re.findall(r"AC_INIT\(\[toposmooth\], \[(.*?)\]", configure)[0]
    return [f'-DPACKAGE_VERSION="{version}"',
            '-DTSM_HELPER_DIRECTORY="/usr/local/libexec/toposmooth"']


def find_compiler() -> list[str]:
    chosen = shlex.split(os.environ.get("CC", ""), posix=os.name == "posix")
    for command in [chosen] if chosen else [["cc"], ["gcc"], ["clang"]]:
        if shutil.which(command[0]):
            return command
    raise RuntimeError("toposmooth needs GCC or Clang to build: install one, or name it in CC")


def run(command: list[str]) -> None:
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise RuntimeError(f"{shlex.join(command)} failed:\n{done.stdout}{done.stderr}")


def build(folder: Path, optimisation: str = "-O2") -> Path:
    """Returns the library, which it writes into `folder`."""
    suffix, compile_flags, link_flags = SYSTEMS.get(sys.platform, SYSTEMS["other"])
    compiler = [*find_compiler(), optimisation, *shlex.split(os.environ.get("CFLAGS", "")), *FLAGS]
    compile_one = [*compiler, *compile_flags, *definitions(), "-Isrc", "-c"]
    library = folder.resolve() / f"libtoposmooth{suffix}"
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        objects = {source: f"{scratch}/{number}.o" for number, source in enumerate(sources())}
        list(pool.map(run, ([*compile_one, source, "-o", objects[source]] for source in objects)))
        run([*compiler, "-shared", *link_flags, "-o", str(library), *objects.values(), "-lm"])
    return library
