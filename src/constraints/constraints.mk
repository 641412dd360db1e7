# Locks, corners, shared tangents and areas.
libtsmcore_la_SOURCES += \
	src/constraints/areas.c \
	src/constraints/areas.h \
	src/constraints/corners.c \
	src/constraints/corners.h \
	src/constraints/locks.c \
	src/constraints/locks.h \
	src/constraints/tangents.c \
	src/constraints/tangents.h
