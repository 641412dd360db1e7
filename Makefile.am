ACLOCAL_AMFLAGS = -I build-aux/m4

AM_CPPFLAGS = -I$(top_srcdir)/src -D_XOPEN_SOURCE=700
# The exact predicates, and equal results on every machine, need each operation rounded by itself.
AM_CFLAGS = -std=c11 -pthread -ffp-contract=off -fno-math-errno $(WARNING_CFLAGS)

bin_PROGRAMS =
noinst_LTLIBRARIES =
check_PROGRAMS =
TESTS =
CLEANFILES =
EXTRA_DIST = LICENSE README.md .ci .clang-format .clang-tidy .flake8 bench docs scripts

include src/core.mk
include src/voronoi.mk
include src/command.mk
include src/pack.mk
include src/splines.mk
include src/snap.mk
include tests/tests.mk
