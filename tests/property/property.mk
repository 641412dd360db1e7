# Black-box tests: they link the installed library and see only its public header.

API_TESTS = tests/property/test_api_job tests/property/test_api_wkb tests/property/test_threads
API_TEST_LIBS = tests/property/libbytes.la $(HARNESS) libtoposmooth.la
check_PROGRAMS += $(API_TESTS)
TESTS += $(API_TESTS)

check_LTLIBRARIES += tests/property/libbytes.la
tests_property_libbytes_la_SOURCES = tests/property/bytes.c tests/property/bytes.h

tests_property_test_api_job_SOURCES = tests/property/test_api_job.c
tests_property_test_api_job_LDADD = $(API_TEST_LIBS)
tests_property_test_api_wkb_SOURCES = tests/property/test_api_wkb.c
tests_property_test_api_wkb_LDADD = $(API_TEST_LIBS)
tests_property_test_threads_SOURCES = tests/property/test_threads.c
tests_property_test_threads_LDADD = $(API_TEST_LIBS)

FIXTURE_CPPFLAGS = -DFIXTURE_DIRECTORY='"$(abs_top_srcdir)/tests/property/fixtures"'
EXTRA_DIST += tests/property/fixtures tests/property/without_geos.sh

if HAVE_GEOS
ORACLE_TESTS = tests/property/test_fixtures tests/property/test_oracles tests/property/test_random
ORACLE_TEST_LIBS = tests/property/liboracles.la $(HARNESS) libtoposmooth.la $(GEOS_LIBS)
ORACLE_CPPFLAGS = $(AM_CPPFLAGS) $(GEOS_CFLAGS) $(FIXTURE_CPPFLAGS)
check_PROGRAMS += $(ORACLE_TESTS)
TESTS += $(ORACLE_TESTS)

check_LTLIBRARIES += tests/property/liboracles.la
tests_property_liboracles_la_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_property_liboracles_la_SOURCES = \
    tests/property/generate.c tests/property/generate.h tests/property/generate_areas.c \
    tests/property/generate_degenerate.c tests/property/generate_lines.c tests/property/layer.c \
    tests/property/layer.h tests/property/network.c tests/property/network.h \
    tests/property/noding.c tests/property/noding.h tests/property/oracle.c \
    tests/property/oracle.h tests/property/oracle_determinism.c tests/property/oracle_distance.c \
    tests/property/oracle_features.c tests/property/oracle_paths.c \
    tests/property/oracle_sharing.c tests/property/oracle_smoothness.c tests/property/path.c \
    tests/property/path.h tests/property/smoothing.c tests/property/smoothing.h \
    tests/property/verdict.c tests/property/verdict.h

tests_property_test_fixtures_SOURCES = tests/property/test_fixtures.c
tests_property_test_fixtures_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_property_test_fixtures_LDADD = $(ORACLE_TEST_LIBS)
tests_property_test_oracles_SOURCES = tests/property/test_oracles.c
tests_property_test_oracles_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_property_test_oracles_LDADD = $(ORACLE_TEST_LIBS)
tests_property_test_random_SOURCES = tests/property/test_random.c
tests_property_test_random_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_property_test_random_LDADD = $(ORACLE_TEST_LIBS)
else
TESTS += tests/property/without_geos.sh
endif
