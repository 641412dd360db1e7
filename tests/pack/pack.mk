# toposmooth pack and unpack.
check_PROGRAMS += tests/pack/test_api
TESTS += tests/pack/test_api

tests_pack_test_api_SOURCES = tests/pack/test_api.c
tests_pack_test_api_LDADD = tests/property/libbytes.la $(HARNESS) libtsmcore.la
tests_pack_test_api_LDFLAGS = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc
