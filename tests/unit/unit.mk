# The parts of the core from the inside, and the contract of the public headers.
UNIT_TESTS = \
	tests/unit/test_api_job \
	tests/unit/test_api_pack \
	tests/unit/test_api_splines \
	tests/unit/test_api_tiles \
	tests/unit/test_api_wkb \
	tests/unit/test_bundles \
	tests/unit/test_certify \
	tests/unit/test_curved_wkb \
	tests/unit/test_cuts \
	tests/unit/test_fit \
	tests/unit/test_geom \
	tests/unit/test_grid \
	tests/unit/test_layer_limits \
	tests/unit/test_local \
	tests/unit/test_maths \
	tests/unit/test_memory \
	tests/unit/test_motion \
	tests/unit/test_options \
	tests/unit/test_outline \
	tests/unit/test_reuse_proofs \
	tests/unit/test_sdm \
	tests/unit/test_sort \
	tests/unit/test_threads
if !ON_WINDOWS
UNIT_TESTS += tests/unit/test_voronoi_helper
endif
check_PROGRAMS += $(UNIT_TESTS)
TESTS += $(UNIT_TESTS)

# These link the shared library, and so can use nothing but its public API.
API_LIBS = $(HARNESS) libtoposmooth.la
tests_unit_test_api_job_LDADD = $(API_LIBS)
tests_unit_test_api_wkb_LDADD = $(API_LIBS)
tests_unit_test_threads_LDADD = $(API_LIBS)
tests_unit_test_threads_LDFLAGS = -pthread

# These link the core statically, and may use its inner headers.
UNIT_LIBS = tests/support/libscene.la $(HARNESS) libtsmcore.la
tests_unit_test_api_pack_LDADD = $(UNIT_LIBS)
tests_unit_test_api_splines_LDADD = $(UNIT_LIBS)
tests_unit_test_api_tiles_LDADD = $(UNIT_LIBS)
tests_unit_test_bundles_LDADD = $(UNIT_LIBS)
tests_unit_test_certify_LDADD = $(UNIT_LIBS)
tests_unit_test_curved_wkb_LDADD = $(UNIT_LIBS)
tests_unit_test_cuts_LDADD = $(UNIT_LIBS)
tests_unit_test_fit_LDADD = $(UNIT_LIBS)
tests_unit_test_geom_LDADD = $(UNIT_LIBS)
tests_unit_test_grid_LDADD = $(UNIT_LIBS)
tests_unit_test_layer_limits_LDADD = $(UNIT_LIBS)
tests_unit_test_local_LDADD = $(UNIT_LIBS)
tests_unit_test_maths_LDADD = $(UNIT_LIBS)
tests_unit_test_memory_LDADD = $(UNIT_LIBS)
tests_unit_test_motion_LDADD = $(UNIT_LIBS)
tests_unit_test_options_LDADD = $(UNIT_LIBS)
tests_unit_test_outline_LDADD = $(UNIT_LIBS)
tests_unit_test_reuse_proofs_LDADD = $(UNIT_LIBS)
tests_unit_test_sdm_LDADD = $(UNIT_LIBS)
tests_unit_test_sort_LDADD = $(UNIT_LIBS)
tests_unit_test_voronoi_helper_LDADD = $(UNIT_LIBS)

# These make allocations fail.
WRAP_ALLOCATION = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc
tests_unit_test_api_pack_LDFLAGS = $(WRAP_ALLOCATION)
tests_unit_test_curved_wkb_LDFLAGS = $(WRAP_ALLOCATION)
tests_unit_test_memory_LDFLAGS = $(WRAP_ALLOCATION),--wrap=free
