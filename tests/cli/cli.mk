# The command, driven as a user would.
EXTRA_DIST += tests/cli
TESTS += \
	tests/cli/pytest.suite \
	tests/cli/samples/pytest.suite \
	tests/cli/cartography/pytest.suite \
	tests/cli/files/pytest.suite \
	tests/cli/forms/pytest.suite \
	tests/cli/ogr2ogr/pytest.suite \
	tests/cli/pack/pytest.suite \
	tests/cli/small/pytest.suite \
	tests/cli/splines/pytest.suite \
	tests/cli/web/pytest.suite \
	tests/cli/zone/pytest.suite
