# The QGIS plugin, for Plugins > Manage and Install Plugins > Install from ZIP.
#
#     make plugin-zip               only the sources, which need the command
#     make plugin-zip-standalone    with the library for each system. PLUGIN_LIBRARIES=FOLDER takes
#                                   those that scripts/build-libraries has made already.
PLUGIN_ZIP = toposmooth-qgis.zip
STANDALONE_ZIP = toposmooth-qgis-standalone.zip
PLUGIN_FILES = plugin/toposmooth/__init__.py plugin/toposmooth/algorithm.py \
    plugin/toposmooth/binding.py plugin/toposmooth/command.py plugin/toposmooth/command_run.py \
    plugin/toposmooth/crs.py plugin/toposmooth/icon.svg plugin/toposmooth/layers.py \
    plugin/toposmooth/library.py plugin/toposmooth/library_run.py plugin/toposmooth/options.py \
    plugin/toposmooth/provider.py plugin/toposmooth/run.py plugin/toposmooth/smooth.py \
    plugin/toposmooth/summary.py plugin/toposmooth/validity.py plugin/toposmooth/zone.py

.PHONY: plugin-zip plugin-zip-standalone
plugin-zip: $(PLUGIN_ZIP)

$(PLUGIN_ZIP): $(PLUGIN_FILES) plugin/metadata.txt.in LICENSE Makefile
	$(AM_V_GEN)rm -rf $@ $@.d && $(MKDIR_P) $@.d/toposmooth && \
	for file in $(PLUGIN_FILES) LICENSE; do \
	    cat $(srcdir)/$$file >$@.d/toposmooth/$${file##*/} || exit; \
	done && \
	sed 's/[@]VERSION@/$(VERSION)/' $(srcdir)/plugin/metadata.txt.in \
	    >$@.d/toposmooth/metadata.txt && \
	(cd $@.d && zip -qrX ../$@ toposmooth) && rm -rf $@.d

plugin-zip-standalone: $(PLUGIN_ZIP)
	$(AM_V_GEN)draft=$(STANDALONE_ZIP).d && libraries=$$draft/toposmooth/libraries && \
	rm -rf $(STANDALONE_ZIP) $$draft && $(MKDIR_P) $$libraries && cp $(PLUGIN_ZIP) $$draft && \
	if test -n '$(PLUGIN_LIBRARIES)'; then cp -RL '$(PLUGIN_LIBRARIES)'/. $$libraries; \
	else $(srcdir)/scripts/build-libraries $$libraries; fi && \
	(cd $$draft && zip -qrX $(PLUGIN_ZIP) toposmooth) && \
	mv $$draft/$(PLUGIN_ZIP) $(STANDALONE_ZIP) && rm -rf $$draft

CLEANFILES += $(PLUGIN_ZIP) $(STANDALONE_ZIP)
EXTRA_DIST += $(PLUGIN_FILES) plugin/metadata.txt.in
