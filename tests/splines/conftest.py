import pathlib
import sys

import pytest

# The command's own suite has the helpers that run it and make its input.
sys.path.append(str(pathlib.Path(__file__).resolve().parents[1] / "cli"))
pytest.register_assert_rewrite("command", "readers")


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
