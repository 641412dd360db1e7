"""The keywords are the library's options."""
import inspect
import pathlib

import command
import toposmooth
from toposmooth import binding

OPTIONS = binding.load().options()


def test_the_source_is_current(monkeypatch):
    monkeypatch.syspath_prepend(command.ROOT / "python" / "tools")
    import keywords
    source = pathlib.Path(inspect.getfile(toposmooth.smooth)).read_text()
    assert keywords.rewritten(source, OPTIONS) == source, "run python/tools/keywords.py"


def test_each_option_has_a_typed_keyword_and_its_help():
    words = " ".join(toposmooth.smooth.__doc__.split())
    for option in OPTIONS[1:]:
        assert option.help in words
        for function in toposmooth.smooth, toposmooth.run:
            annotation = inspect.signature(function).parameters[option.keyword].annotation
            assert all(word in annotation for word in option.choices)
            assert (annotation == "bool") == (option.kind == "switch")


def test_the_version_is_the_commands():
    assert toposmooth.__version__ == command.succeed("--version").stdout.split()[1]
