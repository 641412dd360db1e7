# The promises, on named layers and on seeded random ones.
METHOD_TESTS = tests/property/method_local.sh tests/property/method_sdm.sh \
	tests/property/method_topdown.sh
EXTRA_DIST += $(METHOD_TESTS) tests/property/arcs tests/property/fixtures \
	tests/property/without_geos.sh
FIXTURE_CPPFLAGS = -DFIXTURE_DIRECTORY='"$(abs_top_srcdir)/tests/property/fixtures"'

# Circular arcs in the input. The pytest suite sees the core through the filter.
TESTS += tests/property/arcs/pytest.suite
check_PROGRAMS += tests/property/arcs/filter
tests_property_arcs_filter_LDADD = libtsmcore.la
AM_TESTS_ENVIRONMENT += ARCS_FILTER='$(abs_top_builddir)/tests/property/arcs/filter$(EXEEXT)'; \
    export ARCS_FILTER;

if HAVE_GEOS
PROPERTY_TESTS = \
	tests/property/test_cartography \
	tests/property/test_fixtures \
	tests/property/test_forms \
	tests/property/test_forms_by_side \
	tests/property/test_locality \
	tests/property/test_oracles \
	tests/property/test_precision \
	tests/property/test_random \
	tests/property/test_sides_cases \
	tests/property/test_sides_random \
	tests/property/test_snap_cases \
	tests/property/test_snap_random
check_PROGRAMS += $(PROPERTY_TESTS)
TESTS += $(PROPERTY_TESTS) $(METHOD_TESTS)

ORACLE_TEST_LIBS = tests/support/liboracles.la $(HARNESS) libtoposmooth.la $(GEOS_LIBS)
tests_property_test_cartography_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_property_test_cartography_LDADD = $(ORACLE_TEST_LIBS)
tests_property_test_fixtures_CPPFLAGS = $(ORACLE_CPPFLAGS) $(FIXTURE_CPPFLAGS)
tests_property_test_fixtures_LDADD = $(ORACLE_TEST_LIBS)
tests_property_test_forms_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_property_test_forms_LDADD = $(ORACLE_TEST_LIBS)
tests_property_test_forms_by_side_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_property_test_forms_by_side_LDADD = $(ORACLE_TEST_LIBS)
tests_property_test_locality_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_property_test_locality_LDADD = $(ORACLE_TEST_LIBS)
tests_property_test_oracles_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_property_test_oracles_LDADD = $(ORACLE_TEST_LIBS)
tests_property_test_precision_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_property_test_precision_LDADD = $(ORACLE_TEST_LIBS)
tests_property_test_random_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_property_test_random_LDADD = $(ORACLE_TEST_LIBS)
tests_property_test_sides_cases_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_property_test_sides_cases_LDADD = $(ORACLE_TEST_LIBS)
tests_property_test_sides_random_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_property_test_sides_random_LDADD = $(ORACLE_TEST_LIBS)
tests_property_test_snap_cases_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_property_test_snap_cases_LDADD = $(ORACLE_TEST_LIBS)
tests_property_test_snap_random_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_property_test_snap_random_LDADD = $(ORACLE_TEST_LIBS)
else
TESTS += tests/property/without_geos.sh
endif
