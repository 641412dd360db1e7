# Where each edge's curve may go.
libtsmcore_la_SOURCES += \
	src/zone/border.c \
	src/zone/border.h \
	src/zone/limits.c \
	src/zone/limits.h \
	src/zone/nearby.c \
	src/zone/nearby.h \
	src/zone/outline.c \
	src/zone/outline.h \
	src/zone/query.c \
	src/zone/trees.c \
	src/zone/zone.c \
	src/zone/zone.h
