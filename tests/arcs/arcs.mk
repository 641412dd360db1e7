# Circular arcs in the input. The pytest suite sees the core through the filter.
check_PROGRAMS += tests/arcs/filter tests/arcs/test_reading
TESTS += tests/arcs.suite tests/arcs/test_reading
AM_TESTS_ENVIRONMENT += ARCS_FILTER='$(abs_top_builddir)/tests/arcs/filter$(EXEEXT)'; \
    export ARCS_FILTER;
EXTRA_DIST += tests/arcs.suite tests/arcs/conftest.py tests/arcs/core.py tests/arcs/truth.py \
    tests/arcs/test_distance.py tests/arcs/test_random.py tests/arcs/test_topology.py

tests_arcs_filter_SOURCES = tests/arcs/filter.c
tests_arcs_filter_LDADD = libtsmcore.la

tests_arcs_test_reading_SOURCES = tests/arcs/test_reading.c
tests_arcs_test_reading_LDADD = tests/property/libbytes.la $(HARNESS) libtsmcore.la
tests_arcs_test_reading_LDFLAGS = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc
