# Locks, corners, shared tangents, areas and the profile of Z.
libtsmcore_la_SOURCES += \
	src/constraints/areas.c \
	src/constraints/areas.h \
	src/constraints/corners.c \
	src/constraints/corners.h \
	src/constraints/locks.c \
	src/constraints/locks.h \
	src/constraints/profile.c \
	src/constraints/profile.h \
	src/constraints/tangents.c \
	src/constraints/tangents.h
