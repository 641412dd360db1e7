# The library on other systems. scripts/test-cross runs these, and `make check` does not.
EXTRA_DIST += tests/cross
check_PROGRAMS += tests/cross/filter
tests_cross_filter_LDADD = libtoposmooth.la
