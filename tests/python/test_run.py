"""What goes on during a run: progress, other threads, Ctrl-C and warnings."""
import math
import signal
import subprocess
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import command
import geopandas
import pytest
import shapely
import toposmooth
from small_data import cog, sample, zigzag

SLOW = {"tolerance": 2000, "method": "sdm", "threads": 1}  # some seconds on the sample coast


def hairline():
    """Two lines that are too close for any curve to pass between them."""
    points = [(0, 1000), (40, 1020), (80, 1000)]
    lifted = [(x, math.nextafter(y, math.inf)) for x, y in points]
    return geopandas.GeoSeries([zigzag(), *shapely.linestrings([points, lifted])],
                               index=["free", "lower", "upper"])


def test_progress_rises_to_one_on_the_callers_thread():
    calls = []
    toposmooth.smooth(sample("coast"), 200, threads=1,
                      progress=lambda done: calls.append((done, threading.current_thread())))
    shares, threads = zip(*calls)
    assert list(shares) == sorted(shares) and (shares[0], shares[-1]) == (0, 1)
    assert set(threads) == {threading.current_thread()}


def test_the_bar_is_drawn_only_on_request(capsys):
    toposmooth.smooth(zigzag(), 30)
    assert capsys.readouterr() == ("", "")
    toposmooth.smooth(zigzag(), 30, progress=True)
    out, bar = capsys.readouterr()
    assert not out and bar.startswith("\rtoposmooth [   ") and bar.endswith("###] 100%\n")


@pytest.fixture
def patient_threads():
    """A thread then keeps the GIL until it gives it up."""
    interval = sys.getswitchinterval()
    sys.setswitchinterval(command.PATIENCE)
    yield
    sys.setswitchinterval(interval)


def test_the_gil_is_free_in_mid_run_and_an_exception_then_cancels(patient_threads):
    def stop(done):
        if 0 < done < 1:
            raise ZeroDivisionError
    with pytest.raises(ZeroDivisionError):
        toposmooth.smooth(sample("coast"), progress=stop, **SLOW)
    assert toposmooth.smooth(zigzag(), 30) != zigzag()


def test_ctrl_c_cancels_the_library_itself():
    script = f"""if True:
        import geopandas, signal, toposmooth
        signal.signal(signal.SIGINT, signal.default_int_handler)
        statuses, ask = [], toposmooth.binding.Job.ask
        def recorded(job, name, *arguments):
            result = ask(job, name, *arguments)
            statuses.extend([result] * (name == "run"))
            return result
        toposmooth.binding.Job.ask = recorded
        try:
            toposmooth.smooth(geopandas.read_file({str(command.SAMPLES / "coast.shp")!r}), **{SLOW},
                              progress=lambda done: done and print(done, flush=True))
        except KeyboardInterrupt:
            print("interrupted", statuses == [toposmooth.binding.CANCELLED])
        """
    with subprocess.Popen([sys.executable, "-c", script], text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE) as child:
        assert float(child.stdout.readline()) < 1
        child.send_signal(signal.SIGINT)
        out, errors = child.communicate(timeout=command.PATIENCE)
    assert out.endswith("interrupted True\n") and not errors


def test_runs_on_several_threads_do_not_disturb_each_other():
    def smoothed(tolerance):
        return toposmooth.smooth([cog(), zigzag(2000)], tolerance)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(smoothed, range(10, 90, 5))) == list(map(smoothed, range(10, 90, 5)))


def test_unsmoothed_stretches_are_warned_of_and_listed():
    data = hairline()
    with pytest.warns(toposmooth.UnsmoothedWarning, match="% of the length .* row 'lower'") as seen:
        result = toposmooth.run(data, 10, keep_zone=True)
    assert [warning.filename for warning in seen] == [__file__]
    assert len(result.unsmoothed) == result.report["unsmoothed_stretches"] > 0
    for row, reason, line in result.unsmoothed:
        assert reason and set(line.coords) <= set(data[row].coords)
    with warnings.catch_warnings():
        warnings.simplefilter("error", toposmooth.UnsmoothedWarning)
        with pytest.raises(toposmooth.UnsmoothedWarning):
            toposmooth.smooth(data, 10, keep_zone=True)


def test_stretches_off_their_band_are_warned_of_and_listed():
    with pytest.warns(toposmooth.SmoothingWarning, match="negative limit"):
        result = toposmooth.run(hairline()[:1], left=-2, right=10)
    assert {stretch.row for stretch in result.off_band} == {"free"}


def test_the_librarys_warnings_are_passed_on():
    with pytest.warns(toposmooth.SmoothingWarning, match="No raster cells"):
        report = toposmooth.run(cog(), 90, from_raster=True).report
    assert [(hint["name"], hint["option"]) for hint in report["hints"]] == [
        ("no_grid", "from_raster")]
