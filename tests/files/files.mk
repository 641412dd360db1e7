TESTS += tests/files.suite
EXTRA_DIST += tests/files.suite tests/files
