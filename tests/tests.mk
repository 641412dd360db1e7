# `make check`. A C test program joins check_PROGRAMS and TESTS. A pytest suite is a folder with a
# file pytest.suite, which joins TESTS; every test_*.py in that folder is run.
AM_CPPFLAGS += -I$(top_srcdir)/tests/support

TEST_EXTENSIONS = .suite
if HAVE_GDAL
SUITE_LOG_COMPILER = $(top_srcdir)/tests/support/run-suite
else
SUITE_LOG_COMPILER = sh -c 'echo "skipped: the command is not built"; exit 77'
endif
AM_TESTS_ENVIRONMENT = TOPOSMOOTH='$(abs_top_builddir)/toposmooth$(EXEEXT)'; export TOPOSMOOTH;
AM_TESTS_ENVIRONMENT += BUILD='$(abs_top_builddir)'; export BUILD;
# A build without CGAL can borrow the program through the variable; with none, the tests that need
# it are skipped.
AM_TESTS_ENVIRONMENT += \
    : $${TOPOSMOOTH_VORONOI='$(abs_top_builddir)/toposmooth-voronoi$(EXEEXT)'}; \
    export TOPOSMOOTH_VORONOI;
# Where scripts/test installs the packages of package.json.
AM_TESTS_ENVIRONMENT += : $${NODE_PATH='$(abs_top_srcdir)/build-node/node_modules'}; export NODE_PATH;
EXTRA_DIST += eslint.config.cjs package.json
EXTRA_DIST += tests/conftest.py tests/pytest.ini sample_shapefiles

# The longest first, so that a parallel run ends evenly.
include tests/support/support.mk
include tests/cli/cli.mk
include tests/fuzz/fuzz.mk
include tests/postgis/postgis.mk
include tests/qgis/qgis.mk
include tests/property/property.mk
include tests/unit/unit.mk
include tests/cross/cross.mk

# A few seconds' tests of the shared library, for package builds.
QUICK_CHECKS = tests/unit/test_api_job tests/unit/test_api_wkb
check-quick distcheck-quick:
	$(MAKE) $(AM_MAKEFLAGS) $(@:-quick=) check_PROGRAMS='$(QUICK_CHECKS)' TESTS='$(QUICK_CHECKS)' \
	    check_LTLIBRARIES='$(HARNESS)'

# The compiler's flags in the form that clang-tidy and clangd read.
compile_flags.txt: Makefile
	$(AM_V_GEN)printf '%s\n' $(DEFS) $(AM_CPPFLAGS) $(FIXTURE_CPPFLAGS) $(GDAL_CFLAGS) \
	    $(GEOS_CFLAGS) $(HELPER_CPPFLAGS) $(POSTGIS_CPPFLAGS) $(AM_CFLAGS) >$@
CLEANFILES += compile_flags.txt
