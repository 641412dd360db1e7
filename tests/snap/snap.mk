# Snapping, and the figures on slivers. The tests build on the oracles of tests/property.

if HAVE_GEOS
SNAP_TESTS = tests/snap/test_cases tests/snap/test_random
check_PROGRAMS += $(SNAP_TESTS)
TESTS += $(SNAP_TESTS)

tests_snap_test_cases_SOURCES = tests/snap/test_cases.c
tests_snap_test_cases_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_snap_test_cases_LDADD = $(ORACLE_TEST_LIBS)
tests_snap_test_random_SOURCES = tests/snap/test_random.c
tests_snap_test_random_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_snap_test_random_LDADD = $(ORACLE_TEST_LIBS)
endif
