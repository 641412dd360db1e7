# Longitude and latitude, units, corners, locks, areas and shared tangents.

TESTS += tests/control.suite
EXTRA_DIST += tests/control.suite tests/control/conftest.py tests/control/scenes.py \
    tests/control/test_areas.py tests/control/test_corners.py tests/control/test_degrees.py \
    tests/control/test_tangents.py tests/control/test_units.py

if HAVE_GEOS
check_PROGRAMS += tests/control/test_random
TESTS += tests/control/test_random
tests_control_test_random_SOURCES = tests/control/test_random.c
tests_control_test_random_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_control_test_random_LDADD = $(ORACLE_TEST_LIBS)
endif
