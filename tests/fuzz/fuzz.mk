# The libFuzzer targets. The suite compiles them itself, with clang.
EXTRA_DIST += tests/fuzz
TESTS += tests/fuzz/pytest.suite
