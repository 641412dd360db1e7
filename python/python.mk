# The Python package. pip builds it, from pyproject.toml.
EXTRA_DIST += pyproject.toml python tests/pip tests/python
