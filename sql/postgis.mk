# The PostgreSQL extension. The core is linked in and hidden, so the server needs no search path.
# toposmooth.sql makes this version. Each release adds a script that updates the one before.
SQL_UPDATES = sql/toposmooth--0.1.0--0.2.0.sql
EXTRA_DIST += sql/toposmooth.sql $(SQL_UPDATES)

if HAVE_POSTGIS
noinst_LTLIBRARIES += sql/toposmooth.la
sql_toposmooth_la_SOURCES = \
	sql/crs.c sql/crs.h \
	sql/fallback/xlocale.h \
	sql/functions.c \
	sql/geometry.c sql/geometry.h \
	sql/json.c sql/json.h \
	sql/notices.c sql/notices.h \
	sql/smoothing.c sql/smoothing.h
sql_toposmooth_la_CPPFLAGS = $(AM_CPPFLAGS) $(POSTGIS_CPPFLAGS)
# PostgreSQL's headers are written for these.
sql_toposmooth_la_CFLAGS = $(AM_CFLAGS) -fno-strict-aliasing -fwrapv
sql_toposmooth_la_LIBADD = libtsmcore.la $(PROJ_LIBS)
sql_toposmooth_la_LDFLAGS = -module -shared -avoid-version -rpath $(pglibdir) \
	-export-symbols-regex '^(Pg_magic_func|pg_finfo_|toposmooth_)'

# The server looks only in its own directories, whatever the prefix.
pglibdir = $(pgdestdir)$(PG_PKGLIBDIR)
pgextensiondir = $(pgdestdir)$(PG_SHAREDIR)/extension

install-postgis: sql/toposmooth.la sql/toposmooth.control
	$(MKDIR_P) '$(DESTDIR)$(pglibdir)' '$(DESTDIR)$(pgextensiondir)'
	$(INSTALL_PROGRAM) sql/.libs/toposmooth.so '$(DESTDIR)$(pglibdir)'
	$(INSTALL_DATA) sql/toposmooth.control '$(DESTDIR)$(pgextensiondir)'
	$(INSTALL_DATA) $(srcdir)/sql/toposmooth.sql \
	    '$(DESTDIR)$(pgextensiondir)/toposmooth--$(VERSION).sql'
	for file in $(SQL_UPDATES); do \
	    $(INSTALL_DATA) $(srcdir)/$$file '$(DESTDIR)$(pgextensiondir)' || exit; \
	done

uninstall-postgis:
	rm -f '$(DESTDIR)$(pglibdir)/toposmooth.so' '$(DESTDIR)$(pgextensiondir)/toposmooth.control' \
	    '$(DESTDIR)$(pgextensiondir)'/toposmooth--*.sql

# Someone who installs into a prefix of their own may not be able to write there.
install-postgis-if-allowed uninstall-postgis-if-allowed:
	@target=`echo $@ | sed 's/-if-allowed//'`; \
	if test -n '$(DESTDIR)$(pgdestdir)' || \
	    { test -w '$(pglibdir)' && test -w '$(pgextensiondir)'; }; then \
	    $(MAKE) $(AM_MAKEFLAGS) $$target; \
	else \
	    echo "Left out the PostgreSQL extension, since you cannot write to the server's"; \
	    echo "directories. For that, run: sudo make $$target"; \
	fi

INSTALL_STEPS += install-postgis-if-allowed
UNINSTALL_STEPS += uninstall-postgis-if-allowed
endif
