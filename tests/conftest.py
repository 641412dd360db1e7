"""What holds for every pytest suite."""
import os
import pathlib

import pytest

# An active conda environment would have PROJ download grids.
os.environ["PROJ_NETWORK"] = "OFF"

# A failed assert in a helper module shows its values too.
HELPERS = {file.stem for file in pathlib.Path(__file__).parent.rglob("*.py")
           if not file.stem.startswith(("test_", "conftest"))}
pytest.register_assert_rewrite(*HELPERS)


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
