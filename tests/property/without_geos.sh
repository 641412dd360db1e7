#!/bin/sh
# Stands in for the tests that need GEOS, so that `make check` shows them as skipped.
echo "skipped: configure did not find GEOS (Debian: libgeos-dev)"
exit 77
