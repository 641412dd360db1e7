"""Finding the command or the library, their errors, progress and cancelling."""
import os
import pathlib
import sys
from unittest.mock import patch

import command
import pytest
from algorithms import Log, algorithm, attempt, fail, memory_layer, run, zigzag
from qgis.core import QgsProcessingUtils
from qgis.PyQt.QtCore import Qt

LINES = "LineString?crs=EPSG:3857"


@pytest.fixture
def set_command():
    from processing.core.ProcessingConfig import ProcessingConfig
    assert ProcessingConfig.settings["TOPOSMOOTH_COMMAND"].group == "toposmooth"

    def choose(script):
        path = pathlib.Path("my $HOME; command").absolute()
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        ProcessingConfig.setSettingValue("TOPOSMOOTH_COMMAND", str(path))
        return path

    yield choose
    ProcessingConfig.setSettingValue("TOPOSMOOTH_COMMAND", "")


def scratch_folders():
    return list(pathlib.Path(QgsProcessingUtils.tempFolder()).glob("tmp*"))


def test_a_missing_command_says_where_to_set_it(monkeypatch):
    monkeypatch.setenv("PATH", os.getcwd())
    message = fail(INPUT=memory_layer(LINES, zigzag()))
    assert "has no library for linux-" in message
    assert "not found on PATH" in message and "Options > Processing" in message
    assert algorithm().canExecute() == (False, message.strip())


def test_the_setting_wins_over_path(set_command):
    path = set_command(f'touch used; exec "{command.BINARY}" "$@"')
    run(INPUT=memory_layer(LINES, zigzag()))
    assert os.path.exists("used") and scratch_folders() == []
    path.chmod(0o644)
    assert f"'{path}', which is not a program" in fail(INPUT=memory_layer(LINES, zigzag()))


def test_the_setting_wins_over_the_library(by_library, set_command):
    path = set_command(f'touch used; exec "{command.BINARY}" "$@"')
    run(INPUT=memory_layer(LINES, zigzag()))
    assert os.path.exists("used")
    path.unlink()
    assert "which is not a program" in fail(INPUT=memory_layer(LINES, zigzag()))


def test_what_the_library_cannot_do_says_so(by_library):
    layer, needs = memory_layer(LINES, zigzag()), "needs the toposmooth command"
    assert f"splines {needs}" in fail(INPUT=layer, SPLINES="splines.json", OUTPUT="out.gpkg")
    assert os.listdir() == []
    assert algorithm().canExecute()[0]
    assert algorithm("zone").canExecute() == (False, fail("zone", INPUT=layer).strip())
    assert f"zones {needs}" in algorithm("zone").canExecute()[1]


def test_a_library_that_does_not_load(by_library, monkeypatch):
    pathlib.Path("libtoposmooth.so").write_text("damaged")
    monkeypatch.setattr("toposmooth.library.FOLDER", pathlib.Path())
    from toposmooth.library import load
    load.cache_clear()
    assert f"cannot load the toposmooth library {os.getcwd()}" in fail(
        INPUT=memory_layer(LINES, zigzag()))


@pytest.mark.parametrize("platform, machine, version, folder", [
    ("linux", "x86_64", "GCC", "linux-x86_64"), ("linux", "aarch64", "GCC", "linux-arm64"),
    ("darwin", "x86_64", "Clang", "macos-x86_64"), ("darwin", "arm64", "Clang", "macos-arm64"),
    ("win32", "AMD64", "(AMD64)", "windows-x86_64"), ("win32", "ARM64", "(AMD64)", "windows-x86_64")
])
def test_each_system_looks_where_the_script_puts_its_library(platform, machine, version, folder):
    from toposmooth.library import system
    with patch.multiple(sys, platform=platform, version=version), \
            patch("platform.machine", lambda: machine):
        assert system() == folder
    assert f" {folder}) " in (command.ROOT / "scripts" / "systems.sh").read_text()


@pytest.mark.parametrize("script, message", [("kill -KILL $$", "killed"), ("exit 3", "status 3"),
                                             ("true", "Is it toposmooth?")])
def test_another_program(set_command, script, message):
    set_command(script)
    assert message in fail(INPUT=memory_layer(LINES, zigzag()))


def test_an_error_names_the_users_feature_and_leaves_the_old_output(either_way):
    layer = memory_layer(LINES, zigzag(), zigzag(300), zigzag(600), name="roads")
    broken = layer.getFeature(3).geometry()
    broken.moveVertex(float("inf"), 0, 1)
    layer.dataProvider().changeGeometryValues({3: broken})
    layer.dataProvider().deleteFeatures([1])
    pathlib.Path("old.gpkg").write_text("old")
    assert "layer 'roads', feature 3" in fail(INPUT=layer, OUTPUT="old.gpkg")
    assert pathlib.Path("old.gpkg").read_text() == "old" and scratch_folders() == []


def test_a_value_that_is_refused(either_way):
    assert "greater than 0" in fail(INPUT=memory_layer(LINES, zigzag()), TOLERANCE=0)


def test_an_output_that_cannot_be_written():
    assert "nowhere" in fail(INPUT=memory_layer(LINES, zigzag()), OUTPUT="nowhere/out.gpkg")


def test_progress_rises_and_the_log_has_the_summary(either_way):
    log, shown = Log(), []
    log.progressChanged.connect(shown.append)
    run(INPUT=memory_layer(LINES, zigzag(), zigzag(300)), log=log)
    assert shown == sorted(shown) and len(set(shown)) >= 3
    assert log.console[0].startswith("Smoothed 2 features")


@pytest.mark.parametrize("ending", ["done.", "done in 00:00:08."])
def test_the_progress_bar_stays_out_of_the_log(set_command, ending):
    bar = "...".join(map(str, range(0, 101, 10)))
    set_command(f'echo "{bar} - {ending}"; shift; exec "{command.BINARY}" "$@"')
    log = Log()
    run(INPUT=memory_layer(LINES, zigzag()), log=log)
    assert log.console[0].startswith("Smoothed 1 feature")


def test_the_settings_of_qgis_own_gdal_do_not_reach_the_command(set_command, monkeypatch):
    layer = memory_layer(LINES, zigzag())
    run(INPUT=layer)  # after which QGIS has read its settings
    theirs = ["GDAL_DATA", "GDAL_DRIVER_PATH", "PROJ_DATA", "PROJ_LIB", "OGR_SKIP", "CPL_TMPDIR"]
    for name in [*theirs, "PROJECT"]:
        monkeypatch.setenv(name, os.getcwd())
    set_command(f'env >environment; exec "{command.BINARY}" "$@"')
    run(INPUT=layer)
    given = {line.split("=")[0] for line in pathlib.Path("environment").read_text().splitlines()}
    assert given.isdisjoint(theirs) and {"PROJECT", "TOPOSMOOTH_VORONOI"} <= given


@pytest.mark.parametrize("trap", ["touch ended; exit", ""], ids=["obedient", "deaf"])
def test_cancelling_ends_the_command(set_command, monkeypatch, trap):
    monkeypatch.setattr("toposmooth.command.GRACE_MILLISECONDS", 3000 if trap else 50)
    set_command(f"trap '{trap}' TERM; echo $$ >pid; printf 0...10...20..\n"
                "for i in $(seq 600); do sleep 0.1; done; touch finished")
    log = Log()
    log.progressChanged.connect(lambda done: done > 40 and log.cancel(), Qt.DirectConnection)
    attempt("smooth", log, {"INPUT": memory_layer(LINES, zigzag()), "OUTPUT": "out.gpkg"})
    assert log.progress() == pytest.approx((100 + 25) / 3) and not log.errors
    assert os.path.exists("ended") == bool(trap)
    assert not os.path.exists("finished") and not os.path.exists("out.gpkg")
    with pytest.raises(ProcessLookupError):
        os.kill(int(pathlib.Path("pid").read_text()), 0)
    assert scratch_folders() == []


def test_cancelling_ends_the_library(by_library):
    log = Log()
    log.progressChanged.connect(lambda done: done > 34 and log.cancel(), Qt.DirectConnection)
    attempt("smooth", log, {"INPUT": str(command.SAMPLES / "coast.shp"), "TOLERANCE": 2000,
                            "METHOD": 2, "THREADS": 1, "OUTPUT": "out.gpkg"})
    assert 34 < log.progress() < 66 and not log.errors and os.listdir() == []


def test_cancelled_before_the_start(either_way):
    log = Log()
    log.cancel()
    attempt("smooth", log, {"INPUT": memory_layer(LINES, zigzag()), "OUTPUT": "out.gpkg"})
    assert log.commands == [] and os.listdir() == []
