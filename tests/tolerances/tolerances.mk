# Limits by side, and the clearance. The C tests build on the oracles of tests/property.

PYTEST_SUITES += tests/tolerances/samples.suite
EXTRA_DIST += tests/tolerances/samples

if HAVE_GEOS
TOLERANCE_TESTS = tests/tolerances/test_cases tests/tolerances/test_random
TOLERANCE_TEST_LIBS = tests/tolerances/libbounds.la $(ORACLE_TEST_LIBS)
check_PROGRAMS += $(TOLERANCE_TESTS)
TESTS += $(TOLERANCE_TESTS)

check_LTLIBRARIES += tests/tolerances/libbounds.la
tests_tolerances_libbounds_la_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_tolerances_libbounds_la_SOURCES = \
    tests/tolerances/bounds.c tests/tolerances/bounds.h tests/tolerances/hearing.c \
    tests/tolerances/hearing.h tests/tolerances/oracle_band.c tests/tolerances/oracle_clearance.c \
    tests/tolerances/oracle_side.c

tests_tolerances_test_cases_SOURCES = tests/tolerances/test_cases.c
tests_tolerances_test_cases_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_tolerances_test_cases_LDADD = $(TOLERANCE_TEST_LIBS)
tests_tolerances_test_random_SOURCES = tests/tolerances/test_random.c
tests_tolerances_test_random_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_tolerances_test_random_LDADD = $(TOLERANCE_TEST_LIBS)
endif
