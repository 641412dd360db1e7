# The local method, and the figure inflections.

check_PROGRAMS += tests/methods/test_local
TESTS += tests/methods/test_local
EXTRA_DIST += tests/methods/local_oracles.sh

tests_methods_test_local_SOURCES = tests/methods/test_local.c tests/methods/inflections.c \
    tests/methods/inflections.h
tests_methods_test_local_LDADD = $(UNIT_LIBS)

if HAVE_GEOS
TESTS += tests/methods/local_oracles.sh
endif
