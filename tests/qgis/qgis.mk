# The QGIS plugin.
EXTRA_DIST += tests/qgis
TESTS += tests/qgis/pytest.suite
