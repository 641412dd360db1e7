check_PROGRAMS += tests/files/test_limits
TESTS += tests/files.suite tests/files/test_limits
EXTRA_DIST += tests/files.suite tests/files/conftest.py tests/files/test_crs.py \
    tests/files/test_locks.py tests/files/test_problems.py tests/files/test_refusals.py \
    tests/files/test_rounding.py tests/files/test_selection.py

tests_files_test_limits_LDADD = tests/property/libbytes.la $(HARNESS) libtsmcore.la
