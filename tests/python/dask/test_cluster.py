"""The command, on real scheduler and worker processes that listen on loopback."""
import json
import os
import signal
import subprocess
import sys
import time

import cloudpickle
import distributed
import geopandas
import psutil
import pytest

import toposmooth
from toposmooth.dask import command
from wide_layers import sea

SEA = sea().set_crs(3857).reset_index(drop=True)
SMALL_PARTS = ["--tolerance", "1", "--part-size", "12kB"]
PATIENCE = 300  # seconds


class Gate(distributed.WorkerPlugin):
    """Holds a worker in the middle of a tile, for as long as a file is there."""
    name = "gate"

    def __init__(self, folder):
        self.folder = folder

    def setup(self, worker):
        from toposmooth.dask import calls
        run_tile = calls.run_tile

        def held(job):
            (self.folder / f"waiting-{os.getpid()}").touch()
            while (self.folder / "closed").exists():
                time.sleep(0.05)
            return run_tile(job)
        calls.run_tile = held


@pytest.fixture(scope="module")
def gate(tmp_path_factory):
    return tmp_path_factory.mktemp("gate")


@pytest.fixture(scope="module")
def scheduler(gate):
    with distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False}) as cluster, cluster.get_client() as client:
        cloudpickle.register_pickle_by_value(sys.modules[__name__])
        client.register_plugin(Gate(gate))
        yield ["--scheduler", cluster.scheduler_address]


@pytest.fixture(scope="module")
def expected():
    return list(toposmooth.run(SEA, 1).wkb)


@pytest.fixture
def source(tmp_path):
    SEA.to_parquet(tmp_path / "sea.parquet", row_group_size=50, write_covering_bbox=True)
    return tmp_path / "sea.parquet"


@pytest.fixture
def earlier(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "part.0.parquet").write_text("earlier")
    return tmp_path / "out"


def start(*arguments):
    return subprocess.Popen([sys.executable, "-m", "toposmooth.dask", *map(str, arguments)],
                            stderr=subprocess.PIPE, text=True)


def run_here(monkeypatch, capsys, *arguments):
    monkeypatch.setattr(sys, "argv", ["", *map(str, arguments)])
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    return command.main(), capsys.readouterr().err


def start_until_a_tile_runs(gate, *arguments):
    """Returns the command's process, and the id of the worker that has the tile."""
    for file in gate.iterdir():
        file.unlink()
    (gate / "closed").touch()
    process, deadline = start(*arguments), time.monotonic() + PATIENCE
    while not (waiting := list(gate.glob("waiting-*"))):
        assert process.poll() is None and time.monotonic() < deadline, process.stderr.read()
        time.sleep(0.05)
    return process, int(waiting[0].name.split("-")[1])


def is_as_it_was(folder):
    return ({file.name: file.read_text() for file in folder.iterdir()}
            == {"part.0.parquet": "earlier"} and not list(folder.parent.glob(".*")))


def test_a_local_cluster_on_a_file_of_gdal(tmp_path, expected):
    SEA.to_file(tmp_path / "sea.gpkg", promote_to_multi=False)
    process = start(tmp_path / "out", tmp_path / "sea.gpkg", *SMALL_PARTS, "--workers", 2,
                    "--memory-limit", "1GB", "--report", tmp_path / "report.json")
    listening = set()
    while process.poll() is None:
        try:
            for each in [own := psutil.Process(process.pid), *own.children(recursive=True)]:
                listening |= {c.laddr for c in each.net_connections() if c.status == "LISTEN"}
        except psutil.Error:
            pass
        time.sleep(0.2)
    assert process.returncode == 0, process.stderr.read()
    assert len(listening) >= 3 and {address.ip for address in listening} == {"127.0.0.1"}
    result = geopandas.read_parquet(tmp_path / "out")
    assert list(result.geometry.to_wkb(flavor="iso")) == expected
    assert result.crs == SEA.crs and list(result["fid"]) == list(SEA.index + 1)
    report = json.loads((tmp_path / "report.json").read_text())
    assert report["features"] == len(SEA) and report["cluster"]["tiles"] > 10


def test_dropped_features_are_left_out(scheduler, source, tmp_path, monkeypatch, capsys):
    whole = toposmooth.smooth(SEA, 1, min_area="auto", drop_features=True)
    left = whole[~whole.is_empty]
    status, text = run_here(monkeypatch, capsys, tmp_path / "out", source, *SMALL_PARTS, *scheduler,
                            "--min-area", "auto", "--drop-features")
    assert status == 0 and len(left) < len(SEA) and f"them {len(SEA) - len(left)} features" in text
    result = geopandas.read_parquet(tmp_path / "out")
    assert list(result["number"]) == list(left["number"])
    assert list(result.geometry.to_wkb()) == list(left.geometry.to_wkb())


def test_a_killed_worker_changes_nothing(scheduler, gate, source, earlier, expected):
    process, worker = start_until_a_tile_runs(gate, earlier, source, *SMALL_PARTS, *scheduler,
                                              "--overwrite")
    os.kill(worker, signal.SIGKILL)
    (gate / "closed").unlink()
    assert process.wait(PATIENCE) == 0, process.stderr.read()
    result = geopandas.read_parquet(earlier)
    assert list(result.geometry.to_wkb(flavor="iso")) == expected
    assert list(result.columns) == ["number", "geometry"]


def test_a_cancelled_run_leaves_the_destination(scheduler, gate, source, earlier):
    process, _ = start_until_a_tile_runs(gate, earlier, source, *SMALL_PARTS, *scheduler,
                                         "--overwrite")
    process.terminate()
    status = process.wait(PATIENCE)
    (gate / "closed").unlink()
    assert status == 130 and is_as_it_was(earlier)


def test_a_failed_run_leaves_the_destination(scheduler, tmp_path, earlier, monkeypatch, capsys):
    SEA.assign(own=["1"] * (len(SEA) - 1) + ["wide"]).to_parquet(tmp_path / "bad.parquet")
    status, text = run_here(monkeypatch, capsys, earlier, tmp_path / "bad.parquet", *SMALL_PARTS,
                            *scheduler, "--tolerance-field", "own", "--overwrite")
    assert status == 1 and f"row {len(SEA) - 1}: tolerance" in text and is_as_it_was(earlier)


@pytest.mark.parametrize("flags, text", [
    (["--tolerance", "1"], "add --overwrite"), (["--overwrite"], "give a tolerance"),
    (["--tolerance", "1", "--snap", "1"], "snap does not work on tiles"),
    (["--tolerance-field", "absent"], "no column 'absent'"),
    (["--tolerance", "1", "--overwrite", "--report", "sea.parquet"], "would replace")])
def test_refusals_before_the_work(source, earlier, flags, text, monkeypatch, capsys):
    monkeypatch.chdir(source.parent)
    monkeypatch.setattr(command.cluster, "connected", None)
    status, printed = run_here(monkeypatch, capsys, earlier, source, *flags)
    assert status == 1 and text in printed and is_as_it_was(earlier)


def test_other_folders_are_not_replaced(source, tmp_path, monkeypatch, capsys):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "notes.txt").touch()
    for folder, text in (tmp_path, "replace the source"), (tmp_path / "mine", "is no folder of"):
        status, printed = run_here(monkeypatch, capsys, folder, source, *SMALL_PARTS, "--overwrite")
        assert status == 1 and text in printed
