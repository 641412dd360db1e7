#!/bin/sh
# The oracles on the local method: plain, as arcs, and with limits by side.
export PROPERTY_METHOD=local
tests/property/test_fixtures &&
    PROPERTY_SEEDS=25 tests/property/test_random &&
    PROPERTY_SEEDS=5 tests/property/test_forms &&
    PROPERTY_SEEDS=5 tests/property/test_sides_random
