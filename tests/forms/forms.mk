# The forms arcs and lines. The C test builds on the oracles of tests/property.

TESTS += tests/forms.suite
EXTRA_DIST += tests/forms.suite tests/forms/conftest.py tests/forms/curves.py \
    tests/forms/test_geometries.py tests/forms/test_output.py tests/forms/test_real_layers.py

if HAVE_GEOS
check_PROGRAMS += tests/forms/test_random
TESTS += tests/forms/test_random
tests_forms_test_random_SOURCES = tests/forms/test_random.c tests/forms/promises.c \
    tests/forms/promises.h tests/forms/stroke.c tests/forms/stroke.h
tests_forms_test_random_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_forms_test_random_LDADD = $(ORACLE_TEST_LIBS)
endif
