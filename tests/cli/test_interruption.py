"""Signals, kills, rivals, and a disk or a memory that takes no more."""
import os
import pathlib
import resource
import signal

import pytest

from command import fail, hidden_files, run, snapshot, succeed
from datasets import is_smoothed, layer_names, make, zigzags
from stalling import finish, stalled


def hangup(action):
    return lambda: signal.signal(signal.SIGHUP, action)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_cancels_and_cleans_up(number):
    make("in.gpkg")
    make("out.gpkg")
    before = snapshot()
    with stalled("-overwrite", "-report", "r.json", "out.gpkg", "in.gpkg",
                 preexec_fn=hangup(signal.SIG_DFL)) as (process, _):
        process.send_signal(number)
        status, line = finish(process)
    assert status == -number and line.startswith("toposmooth: cancelled") and line.count("\n") == 1
    assert snapshot() == before


def test_nohup_is_respected():
    with stalled("out.gpkg", make("in.shp"), preexec_fn=hangup(signal.SIG_IGN)) as (process, go):
        process.send_signal(signal.SIGHUP)
        go()
        assert finish(process) == (0, "")
    assert is_smoothed("out.gpkg")


def test_a_kill_leaves_the_old_output_and_the_next_run_tidies():
    make("in.gpkg")
    old = pathlib.Path(make("out.gpkg")).read_bytes()
    with stalled("-overwrite", "out.gpkg", "in.gpkg") as (process, _):
        process.kill()
    assert pathlib.Path("out.gpkg").read_bytes() == old and hidden_files()
    succeed("-overwrite", "out.gpkg", "in.gpkg")
    assert is_smoothed("out.gpkg")


def test_old_files_set_aside_by_a_killed_run_are_not_tidied_away():
    os.makedirs(".out.shp.toposmooth/old")
    make(".out.shp.toposmooth/old/out.shp")
    assert ".out.shp.toposmooth/old" in fail("out.shp", make("in.shp"))


def test_two_runs_cannot_write_one_output():
    with stalled("out.gpkg", make("in.shp")) as (process, go):
        rival = run("out.gpkg", "in.shp")
        assert rival.returncode == 1 and "another run" in rival.stderr
        go()
        assert finish(process) == (0, "")
    assert is_smoothed("out.gpkg")


def test_an_output_that_appears_meanwhile_is_not_replaced():
    with stalled("out.gpkg", make("in.shp")) as (process, go):
        make("out.gpkg", name="theirs")
        go()
        status, line = finish(process)
    assert status == 1 and "exists" in line and layer_names("out.gpkg") == ["theirs"]


def test_a_change_made_meanwhile_is_not_lost():
    with stalled("-overwrite", make("out.gpkg"), make("in.shp")) as (process, go):
        make("out.gpkg", name="theirs")
        go()
        status, line = finish(process)
    assert status == 1 and "changed" in line and layer_names("out.gpkg") == ["lines", "theirs"]


def test_an_archive_that_appears_meanwhile_is_not_replaced():
    with stalled("/vsizip/out.zip/a.gpkg", make("in.shp")) as (process, go):
        pathlib.Path("out.zip").write_text("theirs")
        go()
        status, line = finish(process)
    assert status == 1 and "changed" in line and pathlib.Path("out.zip").read_text() == "theirs"


@pytest.mark.parametrize("output", "out.shp out.gpkg out.geojson out.csv out.gml out.fgb".split())
def test_a_write_that_fails_early_or_at_the_last_byte(output):
    make("in.shp", zigzags(200))
    succeed(output, "in.shp")
    size = os.path.getsize(output)
    for limit in (size // 2, size - 1):
        line = fail("-overwrite", "-report", "r.json", output, "in.shp",
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
        assert "too large" in line


def test_running_out_of_memory_points_to_the_cluster():
    def limit():
        resource.setrlimit(resource.RLIMIT_DATA, (150_000_000, 150_000_000))

    if run("--version", preexec_fn=limit).returncode != 0:
        pytest.skip("the command cannot start in so little memory, as with a sanitizer")
    # These lines have four million crossings.
    make("in.shp", [f"LINESTRING ({ends})" for i in range(1, 2000)
                    for ends in (f"0 {i}, 2000 {i}", f"{i} 0, {i} 2000")])
    line = fail("-tolerance", "0.1", "-threads", "1", "out.shp", "in.shp", preexec_fn=limit)
    assert "out of memory" in line and "toposmooth.dask" in line and "cluster.md" in line
