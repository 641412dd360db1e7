# The QGIS plugin. It holds no C, so a sanitized build leaves it out with `make check QGIS_SUITE=`.
QGIS_SUITE = tests/qgis.suite
TESTS += $(QGIS_SUITE)
EXTRA_DIST += tests/qgis.suite tests/qgis/conftest.py tests/qgis/driving.py \
    tests/qgis/test_dialogs.py tests/qgis/test_failures.py tests/qgis/test_layers.py \
    tests/qgis/test_options.py tests/qgis/test_package.py
