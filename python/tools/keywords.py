#!/usr/bin/env python3
"""Writes the library's options into the signatures and the help in python/toposmooth/api.py.

An editor reads keywords from the source, so they have to stand there.
"""
from __future__ import annotations

import json
import re
import runpy
import tempfile
import textwrap
from pathlib import Path
from typing import Any

import compiler

PACKAGE = compiler.ROOT / "python" / "toposmooth"
SIGNATURE = re.compile(r"(# From here on, python/tools/keywords.py writes.*\n)(?:    .*\n)*")
HELP = re.compile(r'(    Other Parameters\n    -+\n)(?:(?!    """).*\n)*')
TYPES = {"switch": "bool", "integer": "int", "number": "float", "quantity": "float | str"}

# It takes more in Python, and is written by hand.
POSITIONAL = "tolerance"


def type_of(option: Any) -> str:
    if option.kind == "choice":
        return f"Literal{json.dumps(option.choices)}"
    return TYPES[option.kind]


def parameter(option: Any) -> str:
    default = "= False" if option.kind == "switch" else "| None = None"
    return f"    {option.keyword}: {type_of(option)} {default},\n"


def help_entry(option: Any) -> str:
    text = textwrap.fill(option.help, 100, initial_indent=" " * 8, subsequent_indent=" " * 8)
    return f"    {option.keyword} : {type_of(option)}\n{text}\n"


def rewritten(source: str, options: list[Any]) -> str:
    options = [option for option in options if option.name != POSITIONAL]
    source = SIGNATURE.sub(lambda found: found[1] + "".join(map(parameter, options)), source)
    return HELP.sub(lambda found: found[1] + "".join(map(help_entry, options)), source)


def main() -> None:
    binding = runpy.run_path(str(PACKAGE / "binding.py"))
    with tempfile.TemporaryDirectory() as folder:
        options = binding["Library"](compiler.build(Path(folder), "-O0")).options()
    api = PACKAGE / "api.py"
    api.write_text(rewritten(api.read_text(encoding="utf-8"), options), encoding="utf-8")


if __name__ == "__main__":
    main()
