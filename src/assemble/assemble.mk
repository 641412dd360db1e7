# Edges to features.
libtsmcore_la_SOURCES += \
	src/assemble/assemble.c \
	src/assemble/assemble.h \
	src/assemble/line.h \
	src/assemble/path_wkb.c \
	src/assemble/path_wkb.h
