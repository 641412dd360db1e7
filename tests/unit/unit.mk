# White-box tests: they link the core statically and see its inner headers.

UNIT_TESTS = tests/unit/test_geom tests/unit/test_fit tests/unit/test_certify tests/unit/test_memory \
    tests/unit/test_sort
UNIT_LIBS = tests/unit/libscene.la $(HARNESS) libtsmcore.la
check_PROGRAMS += $(UNIT_TESTS)
TESTS += $(UNIT_TESTS)

check_LTLIBRARIES += tests/unit/libscene.la
tests_unit_libscene_la_SOURCES = tests/unit/scene.c tests/unit/scene.h

tests_unit_test_geom_LDADD = $(UNIT_LIBS)
tests_unit_test_sort_LDADD = $(UNIT_LIBS)
tests_unit_test_fit_LDADD = $(UNIT_LIBS)
tests_unit_test_certify_LDADD = $(UNIT_LIBS)
tests_unit_test_memory_LDADD = $(UNIT_LIBS)
tests_unit_test_memory_LDFLAGS = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free
