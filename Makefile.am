ACLOCAL_AMFLAGS = -I build-aux/m4

AM_CPPFLAGS = -I$(top_srcdir)/src -D_XOPEN_SOURCE=700
# The exact predicates, and equal results on every machine, need each operation rounded by itself.
AM_CFLAGS = -std=c11 -ffp-contract=off -fno-math-errno $(THREAD_CFLAGS) $(INLINING_CFLAGS) \
	$(WARNING_CFLAGS)

bin_PROGRAMS =
noinst_LTLIBRARIES =
check_PROGRAMS =
TESTS =
CLEANFILES =
INSTALL_STEPS =
UNINSTALL_STEPS =
EXTRA_DIST = CHANGELOG.md CONTRIBUTING.md LICENSE README.md
EXTRA_DIST += .ci .clang-format .clang-tidy .flake8 bench debian docs scripts

include src/core.mk
include src/cli/cli.mk
include src/io/io.mk
include src/io/crs/crs.mk
include src/io/filesystem/filesystem.mk
include src/io/input/input.mk
include src/io/output/output.mk
include src/io/packed/packed.mk
include src/io/preview/preview.mk
include src/io/splines/splines.mk
include src/io/tiles/tiles.mk
include src/io/topojson/topojson.mk
include sql/postgis.mk
include data/data.mk
include plugin/plugin.mk
include python/python.mk
include tests/tests.mk

install-data-local: $(INSTALL_STEPS)
uninstall-local: $(UNINSTALL_STEPS)
.PHONY: $(INSTALL_STEPS) $(UNINSTALL_STEPS) install-postgis uninstall-postgis

# Whole directories are distributed, and Python may have left its caches in them.
dist-hook:
	chmod -R u+w '$(distdir)'
	find '$(distdir)' \( -name __pycache__ -o -name '.*_cache' \) -prune -exec rm -rf {} +

# Keeps distcheck out of the real server's directories.
AM_DISTCHECK_CONFIGURE_FLAGS = --with-pg-destdir='$${prefix}'
