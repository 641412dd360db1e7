"""Running the command, with the checks that hold for every run."""
import json
import os
import pathlib
import subprocess

BINARY = os.path.abspath(os.environ["TOPOSMOOTH"])
ROOT = pathlib.Path(__file__).resolve().parents[3]
SAMPLES = ROOT / "sample_shapefiles"
PATIENCE = 120  # seconds; only ends a run that hangs


def run(*arguments, **options):
    return subprocess.run([BINARY, *map(str, arguments)], capture_output=True, text=True,
                          errors="replace", timeout=PATIENCE, **options)


def snapshot():
    """Everything under the working folder, hidden or not, with its bytes."""
    return {str(p): p.read_bytes() if p.is_file() else None for p in pathlib.Path().rglob("*")}


def hidden_files():
    return list(pathlib.Path().rglob(".*"))


def succeed(*arguments, **options):
    result = run(*arguments, **options)
    assert result.returncode == 0, result.stderr
    assert all(line.startswith("toposmooth: warning: ") for line in result.stderr.splitlines())
    assert hidden_files() == []
    return result


def fail(*arguments, status=1, **options):
    """A failure is one line, and changes no file. Returns the line."""
    before = snapshot()
    result = run(*arguments, **options)
    assert result.returncode == status, result.stderr
    assert result.stdout == ""
    assert result.stderr.startswith("toposmooth: ") and result.stderr.count("\n") == 1
    assert snapshot() == before
    return result.stderr


def report(*arguments):
    succeed("-report", "report.json", *arguments)
    return json.loads(pathlib.Path("report.json").read_text())
