# The page of -preview. Its HTML, CSS and JavaScript are compiled in.
toposmooth_SOURCES += \
	src/io/preview/detail.c src/io/preview/detail.h \
	src/io/preview/drawing.c src/io/preview/drawing.h \
	src/io/preview/preview.c src/io/preview/preview.h
nodist_toposmooth_SOURCES = preview_page.c
PREVIEW_PAGE = \
	src/io/preview/page/data.js \
	src/io/preview/page/gestures.js \
	src/io/preview/page/main.js \
	src/io/preview/page/page.css \
	src/io/preview/page/page.html \
	src/io/preview/page/paint.js \
	src/io/preview/page/panel.js \
	src/io/preview/page/pick.js \
	src/io/preview/page/view.js
EXTRA_DIST += src/io/preview/embed.awk $(PREVIEW_PAGE)
CLEANFILES += preview_page.c

preview_page.c: src/io/preview/embed.awk $(PREVIEW_PAGE)
	$(AM_V_GEN)LC_ALL=C $(AWK) -v folder=$(srcdir)/src/io/preview/page \
	    -f $(srcdir)/src/io/preview/embed.awk $(srcdir)/src/io/preview/page/page.html >$@.tmp && \
	    mv $@.tmp $@
