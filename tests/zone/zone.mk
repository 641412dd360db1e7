# The drawn zone and the top-down method. A build without CGAL can borrow a helper through the
# variable; with none, the tests that need one are skipped.
AM_TESTS_ENVIRONMENT += \
    : $${TOPOSMOOTH_VORONOI='$(abs_top_builddir)/toposmooth-voronoi$(EXEEXT)'}; \
    export TOPOSMOOTH_VORONOI;

check_PROGRAMS += tests/zone/test_helper tests/zone/test_outline
TESTS += tests/zone.suite tests/zone/test_helper tests/zone/test_outline
EXTRA_DIST += tests/zone.suite tests/zone/conftest.py tests/zone/drawing.py tests/zone/oracles.sh \
    tests/zone/test_topdown.py tests/zone/test_zone_file.py tests/zone/test_zones.py

tests_zone_test_helper_SOURCES = tests/zone/test_helper.c
tests_zone_test_helper_LDADD = $(HARNESS) libtsmcore.la
tests_zone_test_outline_SOURCES = tests/zone/test_outline.c
tests_zone_test_outline_LDADD = $(HARNESS) libtsmcore.la

if HAVE_GEOS
TESTS += tests/zone/oracles.sh
endif
