import pathlib
import sys

import pytest

# For running the command, for making datasets, and for measuring paths.
sys.path += [str(pathlib.Path(__file__).resolve().parents[1] / name) for name in ("cli", "samples")]
pytest.register_assert_rewrite("command")


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
