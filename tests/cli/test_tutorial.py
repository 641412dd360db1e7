"""The tutorial's commands work as they are printed."""
import pathlib
import re
import shlex

import pytest

from command import ROOT, SAMPLES, succeed

PAGE = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
COMMANDS = re.findall(r"^    toposmooth (.*)", PAGE, re.MULTILINE)


def follow(arguments):
    pathlib.Path(SAMPLES.name).symlink_to(SAMPLES)
    return succeed(*shlex.split(arguments))


def test_the_first_run_prints_the_lines_that_are_shown():
    def without_numbers(text):
        return re.sub(r"\d[\d.]*", "N", text)

    shown = PAGE.split("```\n")[1]
    assert without_numbers(follow(COMMANDS[0]).stdout) == without_numbers(shown)


@pytest.mark.parametrize("arguments", COMMANDS[1:])
def test_the_other_commands_succeed_without_a_warning(arguments):
    assert follow(arguments).stderr == ""
