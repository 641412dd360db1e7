# The Voronoi diagram, for topdown and the drawn zone. The library always has them; they work when
# it finds toposmooth-voronoi, which is built only where CGAL is.
libtsmcore_la_SOURCES += \
	src/voronoi/bisector.c \
	src/voronoi/bisector.h \
	src/voronoi/diagram.c \
	src/voronoi/diagram.h \
	src/voronoi/protocol.h

# Only this object depends on the prefix, and it is made again when configure has run again.
noinst_LTLIBRARIES += libtsmhelper.la
libtsmhelper_la_SOURCES = src/voronoi/helper.c src/voronoi/helper.h
libtsmhelper_la_CPPFLAGS = $(AM_CPPFLAGS) $(HELPER_CPPFLAGS)
libtsmcore_la_LIBADD = libtsmhelper.la
HELPER_CPPFLAGS = -DTSM_HELPER_DIRECTORY='"$(pkglibexecdir)"'
$(libtsmhelper_la_OBJECTS): Makefile

if HAVE_CGAL
pkglibexec_PROGRAMS = toposmooth-voronoi
toposmooth_voronoi_SOURCES = src/voronoi/main.cpp src/voronoi/protocol.h
toposmooth_voronoi_LDADD = $(CGAL_LIBS)
# CGAL's interval arithmetic changes the rounding mode. Its assertions would stop the construction
# in doubles, whose failures the program finds and mends itself.
AM_CXXFLAGS = -std=c++17 -pthread -frounding-math -ffp-contract=off -DNDEBUG $(WARNING_CXXFLAGS)
endif
EXTRA_DIST += src/voronoi/COPYING
