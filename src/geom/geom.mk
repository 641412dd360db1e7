# Plane geometry, exact predicates and the index.
libtsmcore_la_SOURCES += \
	src/geom/arc.c \
	src/geom/arc.h \
	src/geom/banded_system.c \
	src/geom/banded_system.h \
	src/geom/bends.c \
	src/geom/bends.h \
	src/geom/bundle.c \
	src/geom/bundle.h \
	src/geom/index.c \
	src/geom/index.h \
	src/geom/index_join.c \
	src/geom/point.h \
	src/geom/predicates.c \
	src/geom/predicates.h \
	src/geom/spline.c \
	src/geom/spline.h \
	src/geom/wkb.c \
	src/geom/wkb.h
