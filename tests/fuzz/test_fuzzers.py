import os
import pathlib
import re
import subprocess

import pytest

import fuzzers


def has_libfuzzer():
    folder = subprocess.check_output(["clang", "--print-runtime-dir"], text=True).strip()
    return any(pathlib.Path(folder).glob("libclang_rt.fuzzer*"))


def is_sanitized_build():
    return b"__asan_init" in pathlib.Path(os.environ["TOPOSMOOTH"]).read_bytes()


pytestmark = [
    pytest.mark.skipif(not has_libfuzzer(), reason="needs libFuzzer"),
    pytest.mark.skipif(is_sanitized_build(), reason="the targets are the same in a plain build")]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    made = tmp_path_factory.mktemp("fuzzers")
    fuzzers.build_library(made)
    return made


@pytest.mark.parametrize("name, runs", [
    ("wkb", 20000), ("options", 5000), ("pipeline", 60), ("unpack", 1000)])
def test_a_short_seeded_run_finds_no_fault(folder, name, runs):
    result = fuzzers.run(folder, name, "-seed=1", f"-runs={runs}", capture_output=True, text=True,
                         errors="replace")
    done = re.search(r"Done (\d+) runs", result.stderr)  # a look for leaks may add some
    assert result.returncode == 0 and done and int(done[1]) >= runs, result.stderr[-4000:]
