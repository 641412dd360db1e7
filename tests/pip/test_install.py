"""Each way to install the package works outside the checkout, with only the programs it names."""
import json
import os
import pathlib
import shutil
import subprocess
import sys

import command
import pytest
from osgeo import ogr

COMPILER = ["cc", "as", "ld"]
PROVINCES = command.SAMPLES / "provinces.shp"

SMOOTH = """if True:
    import importlib.util, json, pathlib, shapely, sys, toposmooth
    package = pathlib.Path(toposmooth.__file__).parent
    assert package.is_relative_to(sys.prefix) and (package / "py.typed").exists()
    assert not any(map(importlib.util.find_spec, ["osgeo", "pandas", "pyproj", "scipy"]))
    smoothed = toposmooth.smooth(shapely.from_wkb(json.load(sys.stdin)), 3000)
    assert "libgdal" not in pathlib.Path("/proc/self/maps").read_text()
    json.dump(list(shapely.to_wkb(smoothed, hex=True)), sys.stdout)
    """


def call(*arguments, programs=(), **options):
    """With nothing in PATH but these programs."""
    path = pathlib.Path("-".join(["path", *programs])).absolute()
    if not path.exists():
        path.mkdir()
        for name in programs:
            (path / name).symlink_to(shutil.which(name, path=os.defpath))
    variables = {name: value for name, value in os.environ.items()
                 if not name.startswith(("TOPOSMOOTH", "PYTHON")) and name not in ("CC", "CFLAGS")}
    return subprocess.run(arguments, env={**variables, "PATH": str(path)}, text=True,
                          capture_output=True, **options)


def succeed(*arguments, **options):
    done = call(*arguments, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def shapes_of(path):
    dataset = ogr.Open(str(path))
    return [feature.GetGeometryRef().ExportToIsoWkb(ogr.wkbNDR).hex().upper()
            for feature in dataset.GetLayer(0)]


@pytest.fixture
def python():
    succeed(sys.executable, "-m", "venv", "clean venv")
    return os.path.abspath("clean venv/bin/python")


def assert_works(python):
    command.run("-tolerance", 3000, "expected.shp", PROVINCES).check_returncode()
    smoothed = succeed(python, "-I", "-c", SMOOTH, input=json.dumps(shapes_of(PROVINCES)))
    assert json.loads(smoothed) == shapes_of("expected.shp")


def install(python, *arguments, **options):
    succeed(python, "-m", "pip", "install", "--no-compile", *arguments, **options)


def test_from_the_root(python):
    install(python, ".", programs=COMPILER, cwd=command.ROOT)
    assert_works(python)


def test_from_git(python):
    """From a repository of its own, which has the changes that are not committed yet."""
    git = ["git", "--git-dir", os.path.abspath("repository"), "--work-tree", str(command.ROOT),
           "-c", "user.name=test", "-c", "user.email="]
    for step in ["init", "-q"], ["add", "-A"], ["commit", "-qm", "All"]:
        subprocess.run([*git, *step], check=True, cwd=command.ROOT)
    install(python, f"git+{pathlib.Path('repository').absolute().as_uri()}",
            programs=[*COMPILER, "git"])
    assert_works(python)


def test_from_a_wheel(python):
    succeed(python, "-m", "pip", "wheel", "--no-deps", command.ROOT, programs=COMPILER)
    (wheel,) = pathlib.Path().glob("toposmooth-*-py3-none-linux_*.whl")
    install(python, wheel)
    assert_works(python)


def test_a_missing_compiler_is_named(python):
    done = call(python, "-m", "pip", "wheel", "--no-deps", command.ROOT)
    assert done.returncode and "needs GCC or Clang" in done.stdout + done.stderr
