# What the tests share.
EXTRA_DIST += tests/support/python tests/support/run-suite

# For every C test: cases and checks, seeds, and WKB written by hand.
HARNESS = tests/support/libharness.la
check_LTLIBRARIES = $(HARNESS)
tests_support_libharness_la_SOURCES = \
	tests/support/bytes.c \
	tests/support/bytes.h \
	tests/support/harness.c \
	tests/support/harness.h \
	tests/support/seeds.h

# For tests of the core from the inside.
check_LTLIBRARIES += tests/support/libscene.la
tests_support_libscene_la_SOURCES = \
	tests/support/inflections.c \
	tests/support/inflections.h \
	tests/support/scene.c \
	tests/support/scene.h

# Random layers, and the promises as checks with GEOS. They see only the public API.
if HAVE_GEOS
ORACLE_CPPFLAGS = $(AM_CPPFLAGS) $(GEOS_CFLAGS)
check_LTLIBRARIES += tests/support/liboracles.la
tests_support_liboracles_la_CPPFLAGS = $(ORACLE_CPPFLAGS)
tests_support_liboracles_la_SOURCES = \
	tests/support/generators/generate.c \
	tests/support/generators/generate.h \
	tests/support/generators/generate_areas.c \
	tests/support/generators/generate_degenerate.c \
	tests/support/generators/generate_lines.c \
	tests/support/geometry/layer.c \
	tests/support/geometry/layer.h \
	tests/support/geometry/network.c \
	tests/support/geometry/network.h \
	tests/support/geometry/noding.c \
	tests/support/geometry/noding.h \
	tests/support/geometry/path.c \
	tests/support/geometry/path.h \
	tests/support/geometry/stroke.c \
	tests/support/geometry/stroke.h \
	tests/support/oracles/bounded_trial.c \
	tests/support/oracles/bounded_trial.h \
	tests/support/oracles/bounds.c \
	tests/support/oracles/bounds.h \
	tests/support/oracles/forms.c \
	tests/support/oracles/forms.h \
	tests/support/oracles/oracle.c \
	tests/support/oracles/oracle.h \
	tests/support/oracles/oracle_band.c \
	tests/support/oracles/oracle_clearance.c \
	tests/support/oracles/oracle_determinism.c \
	tests/support/oracles/oracle_distance.c \
	tests/support/oracles/oracle_features.c \
	tests/support/oracles/oracle_paths.c \
	tests/support/oracles/oracle_sharing.c \
	tests/support/oracles/oracle_side.c \
	tests/support/oracles/oracle_smoothness.c \
	tests/support/oracles/promises.c \
	tests/support/oracles/promises.h \
	tests/support/oracles/smoothing.c \
	tests/support/oracles/smoothing.h
endif
