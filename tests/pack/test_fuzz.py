import pathlib
import shutil
import subprocess

import pytest

import fuzz


def has_libfuzzer():
    if not shutil.which("clang"):
        return False
    folder = subprocess.check_output(["clang", "--print-runtime-dir"], text=True).strip()
    return any(pathlib.Path(folder).glob("libclang_rt.fuzzer*"))


@pytest.mark.skipif(not has_libfuzzer(), reason="needs clang and libFuzzer")
def test_a_short_seeded_run_finds_no_fault(tmp_path):
    result = fuzz.run(tmp_path, "-seed=1", "-runs=1500", capture_output=True, text=True,
                      errors="replace")
    assert result.returncode == 0 and "Done 1500 runs" in result.stderr, result.stderr[-4000:]
