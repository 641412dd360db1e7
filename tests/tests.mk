# `make check`. A C test program includes "harness.h", links $(HARNESS), and joins check_PROGRAMS
# and TESTS.
AM_CPPFLAGS += -I$(top_srcdir)/tests

HARNESS = tests/libharness.la
check_LTLIBRARIES = $(HARNESS)
tests_libharness_la_SOURCES = tests/harness.c tests/harness.h

# A pytest suite is a directory tests/NAME/, and a file tests/NAME.suite that lists what it needs.
# They take longest, so a parallel run starts them first.
PYTEST_SUITES = tests/cli.suite tests/samples.suite tests/data.suite
TESTS += $(PYTEST_SUITES)
TEST_EXTENSIONS = .suite
SUITE_LOG_COMPILER = $(top_srcdir)/tests/run-suite
AM_TESTS_ENVIRONMENT = TOPOSMOOTH='$(abs_top_builddir)/toposmooth$(EXEEXT)'; export TOPOSMOOTH;
AM_TESTS_ENVIRONMENT += BUILD='$(abs_top_builddir)'; export BUILD;
EXTRA_DIST += $(PYTEST_SUITES) tests/cli tests/data tests/samples tests/run-suite sample_shapefiles

include tests/unit/unit.mk
include tests/property/property.mk
include tests/files/files.mk
include tests/fuzz/fuzz.mk
include tests/arcs/arcs.mk
include tests/pack/pack.mk
include tests/zone/zone.mk
include tests/splines/splines.mk
include tests/forms/forms.mk
include tests/control/control.mk
include tests/tolerances/tolerances.mk
include tests/methods/local.mk
include tests/methods/sdm.mk
include tests/snap/snap.mk
include tests/postgis/postgis.mk
include tests/qgis/qgis.mk

# A few seconds' tests of the shared library, for package builds.
QUICK_CHECKS = tests/property/test_api_job tests/property/test_api_wkb
check-quick distcheck-quick:
	$(MAKE) $(AM_MAKEFLAGS) $(@:-quick=) check_PROGRAMS='$(QUICK_CHECKS)' TESTS='$(QUICK_CHECKS)' \
	    check_LTLIBRARIES='$(HARNESS) tests/property/libbytes.la'

# The compiler's flags in the form that clang-tidy and clangd read.
compile_flags.txt: Makefile
	$(AM_V_GEN)printf '%s\n' $(DEFS) $(AM_CPPFLAGS) $(FIXTURE_CPPFLAGS) $(GDAL_CFLAGS) \
	    $(GEOS_CFLAGS) $(HELPER_CPPFLAGS) $(POSTGIS_CPPFLAGS) $(AM_CFLAGS) >$@
CLEANFILES += compile_flags.txt
