# `make check`. A C test program includes "harness.h", links $(HARNESS), and joins check_PROGRAMS
# and TESTS.
AM_CPPFLAGS += -I$(top_srcdir)/tests

HARNESS = tests/libharness.la
check_LTLIBRARIES = $(HARNESS)
tests_libharness_la_SOURCES = tests/harness.c tests/harness.h

include tests/unit/unit.mk
