# Squared distance minimization.

check_PROGRAMS += tests/methods/test_sdm
TESTS += tests/methods/test_sdm
EXTRA_DIST += tests/methods/sdm_oracles.sh

tests_methods_test_sdm_SOURCES = tests/methods/test_sdm.c
tests_methods_test_sdm_LDADD = $(UNIT_LIBS)

if HAVE_GEOS
TESTS += tests/methods/sdm_oracles.sh
endif
