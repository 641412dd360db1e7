# What is installed beside the programs and the library.
EXTRA_DIST += data/completions data/manual.awk data/toposmooth.1.in data/toposmooth.pc.in
CLEANFILES += toposmooth.1 toposmooth.pc

# configure leaves the directories unexpanded, so that make can still be given others.
FILL_IN = sed -e 's|@VERSION[@]|$(VERSION)|' -e 's|@LIBS[@]|$(THREAD_CFLAGS) $(LIBS)|' \
	-e 's|@prefix[@]|$(prefix)|' -e 's|@libdir[@]|$(libdir)|' \
	-e 's|@includedir[@]|$(includedir)|' -e 's|@docdir[@]|$(docdir)|' \
	-e 's|@pkglibexecdir[@]|$(pkglibexecdir)|'

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = toposmooth.pc
# Outside /usr the loader may not know the library's directory, so programs are told it.
toposmooth.pc: data/toposmooth.pc.in Makefile
	$(AM_V_GEN)case '$(libdir)' in /lib* | /usr/lib*) rpath= ;; \
	    *) rpath=' -Wl,-rpath,$${libdir}' ;; esac; \
	$(FILL_IN) -e "s| @rpath[@]|$$rpath|" $(srcdir)/data/toposmooth.pc.in >$@

if CAN_RUN_COMMAND
nodist_man1_MANS = toposmooth.1
toposmooth.1: data/toposmooth.1.in data/manual.awk toposmooth$(EXEEXT) Makefile
	$(AM_V_GEN)$(FILL_IN) $(srcdir)/data/toposmooth.1.in | \
	    $(AWK) -v program=./toposmooth$(EXEEXT) -f $(srcdir)/data/manual.awk >$@.tmp && \
	    mv $@.tmp $@
endif

if HAVE_GDAL
completiondir = $(datadir)/bash-completion/completions
completion_DATA = data/completions/toposmooth
endif

doc_DATA = CHANGELOG.md CONTRIBUTING.md LICENSE README.md
manualdir = $(docdir)/docs
install-manual:
	$(MKDIR_P) '$(DESTDIR)$(manualdir)/pictures'
	$(INSTALL_DATA) $(srcdir)/docs/*.md '$(DESTDIR)$(manualdir)'
	$(INSTALL_DATA) $(srcdir)/docs/pictures/*.png '$(DESTDIR)$(manualdir)/pictures'
uninstall-manual:
	rm -f '$(DESTDIR)$(manualdir)'/*.md '$(DESTDIR)$(manualdir)'/pictures/*.png
INSTALL_STEPS += install-manual
UNINSTALL_STEPS += uninstall-manual
