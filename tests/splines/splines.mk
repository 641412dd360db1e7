# The splines, through the C API and as files.
check_PROGRAMS += tests/splines/test_api tests/splines/test_verdicts
TESTS += tests/splines.suite tests/splines/test_api tests/splines/test_verdicts
EXTRA_DIST += tests/splines.suite tests/splines/conftest.py tests/splines/readers.py \
    tests/splines/scenes.py tests/splines/test_curves.py tests/splines/test_drawings.py \
    tests/splines/test_files.py tests/splines/test_text.py

tests_splines_test_api_SOURCES = tests/splines/test_api.c
tests_splines_test_api_LDADD = tests/property/libbytes.la $(HARNESS) libtsmcore.la

tests_splines_test_verdicts_SOURCES = tests/splines/test_verdicts.c
tests_splines_test_verdicts_LDADD = $(HARNESS) libtsmcore.la
