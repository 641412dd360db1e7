#!/bin/sh
# The oracles on the sdm method: plain, as arcs, and with limits by side.
export PROPERTY_METHOD=sdm
tests/property/test_fixtures &&
    PROPERTY_SEEDS=15 tests/property/test_random &&
    PROPERTY_SEEDS=4 tests/property/test_forms &&
    PROPERTY_SEEDS=4 tests/property/test_sides_random
