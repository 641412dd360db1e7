# toposmooth pack and unpack.
check_PROGRAMS += tests/pack/test_api
TESTS += tests/pack.suite tests/pack/test_api
EXTRA_DIST += tests/pack.suite tests/pack/fixtures \
    tests/pack/conftest.py tests/pack/curves.py tests/pack/reference.py \
    tests/pack/sampler.py tests/pack/trip.py tests/pack/test_command.py tests/pack/test_format.py \
    tests/pack/test_geometry.py tests/pack/test_paper.py

tests_pack_test_api_SOURCES = tests/pack/test_api.c
tests_pack_test_api_LDADD = tests/property/libbytes.la $(HARNESS) libtsmcore.la
tests_pack_test_api_LDFLAGS = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc
