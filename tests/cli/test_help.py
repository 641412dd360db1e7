"""The manual page and the bash completion have every option of the command."""
import os
import re
import subprocess
from pathlib import Path

import pytest

from command import BINARY, ROOT

COMPLETION = ROOT / "data/completions/toposmooth"
NAMES = [[], ["pack"], ["unpack"]]


def output(*command):
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert result.stderr == ""
    return result.stdout


def complete(*words):
    script = """source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
        _toposmooth "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}" """
    return output("bash", "-c", script, "bash", COMPLETION, BINARY, *words).split()


@pytest.fixture(scope="module")
def manual():
    return output("groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=5000n", "-rHY=0",
                  Path(os.environ["BUILD"], "toposmooth.1"))


@pytest.mark.parametrize("name", NAMES)
def test_the_manual_has_every_line_of_the_help(manual, name):
    text = " ".join(manual.split())
    for line in output(BINARY, *name, "--help").splitlines():
        line = line.removeprefix("Usage:").removeprefix("Exit status:").removesuffix(":")
        assert " ".join(line.split()) in text
    assert not re.search(r"@\w+@", manual)


@pytest.mark.parametrize("name", NAMES)
def test_every_option_is_completed(name):
    lines = output(BINARY, *name, "--help").splitlines()
    assert complete(*name, "-") == [line.split()[0] for line in lines if line.startswith("  -")]


@pytest.mark.parametrize("words, offers", [
    (["-tol"], ["-tolerance", "-tolerance_field"]),
    (["-as", ""], ["densified", "arcs", "lines"]),
    (["-method", "top"], ["topdown"]), (["-tolerance", ""], []), (["-report", ""], []),
    (["-overwrite", "-wher"], ["-where"]), (["unpa"], ["unpack"]), (["unpack", "-tol"], [])])
def test_completions(words, offers):
    assert complete(*words) == offers
