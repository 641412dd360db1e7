#!/bin/sh
# The oracles on the top-down method. Each run starts a process, hence few seeds.
[ -x "$TOPOSMOOTH_VORONOI" ] || { echo "skipped: there is no toposmooth-voronoi"; exit 77; }
export PROPERTY_METHOD=topdown
tests/property/test_fixtures && PROPERTY_SEEDS=25 tests/property/test_random
