TESTS += tests/fuzz.suite
EXTRA_DIST += tests/fuzz.suite tests/fuzz
