# The forms arcs and lines. The C tests build on the oracles of tests/property.

TESTS += tests/forms.suite
EXTRA_DIST += tests/forms.suite tests/forms/conftest.py tests/forms/curves.py \
    tests/forms/test_geometries.py tests/forms/test_output.py tests/forms/test_real_layers.py

if HAVE_GEOS
FORM_TESTS = tests/forms/test_random tests/forms/test_limits
check_PROGRAMS += $(FORM_TESTS)
TESTS += $(FORM_TESTS)

check_LTLIBRARIES += tests/forms/libforms.la
tests_forms_libforms_la_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_forms_libforms_la_SOURCES = tests/forms/promises.c tests/forms/promises.h \
    tests/forms/seeds.h tests/forms/stroke.c tests/forms/stroke.h

tests_forms_test_random_SOURCES = tests/forms/test_random.c
tests_forms_test_random_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_forms_test_random_LDADD = tests/forms/libforms.la $(ORACLE_TEST_LIBS)
tests_forms_test_limits_SOURCES = tests/forms/test_limits.c
tests_forms_test_limits_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_forms_test_limits_LDADD = tests/forms/libforms.la $(ORACLE_TEST_LIBS)
endif
