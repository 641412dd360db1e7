# The QGIS plugin.
TESTS += tests/qgis.suite
EXTRA_DIST += tests/qgis.suite tests/qgis/conftest.py tests/qgis/driving.py \
    tests/qgis/test_dialogs.py tests/qgis/test_failures.py tests/qgis/test_layers.py \
    tests/qgis/test_options.py tests/qgis/test_package.py
