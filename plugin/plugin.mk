# `make plugin-zip`: the QGIS plugin, for Plugins > Manage and Install Plugins > Install from ZIP.
PLUGIN_ZIP = toposmooth-qgis.zip
PLUGIN_FILES = plugin/toposmooth/__init__.py plugin/toposmooth/algorithm.py \
    plugin/toposmooth/command.py plugin/toposmooth/icon.svg plugin/toposmooth/layers.py \
    plugin/toposmooth/options.py plugin/toposmooth/provider.py plugin/toposmooth/run.py \
    plugin/toposmooth/smooth.py plugin/toposmooth/zone.py

.PHONY: plugin-zip
plugin-zip: $(PLUGIN_ZIP)

$(PLUGIN_ZIP): $(PLUGIN_FILES) plugin/metadata.txt.in LICENSE Makefile
	$(AM_V_GEN)rm -rf $@ $@.d && $(MKDIR_P) $@.d/toposmooth && \
	for file in $(PLUGIN_FILES) LICENSE; do \
	    cat $(srcdir)/$$file >$@.d/toposmooth/$${file##*/} || exit; \
	done && \
	sed 's/[@]VERSION@/$(VERSION)/' $(srcdir)/plugin/metadata.txt.in \
	    >$@.d/toposmooth/metadata.txt && \
	(cd $@.d && zip -qrX ../$@ toposmooth) && rm -rf $@.d

CLEANFILES += $(PLUGIN_ZIP)
EXTRA_DIST += $(PLUGIN_FILES) plugin/metadata.txt.in
