# The extension is not built with --disable-shared, so the sanitizer builds leave this suite out.
EXTRA_DIST += tests/postgis

if HAVE_POSTGIS
TESTS += tests/postgis/pytest.suite
AM_TESTS_ENVIRONMENT += POSTGIS_CONTROL='$(PG_SHAREDIR)/extension/postgis.control'; \
    export POSTGIS_CONTROL;
endif
