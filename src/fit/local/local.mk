# The method local.
libtsmcore_la_SOURCES += \
	src/fit/local/bezier.c \
	src/fit/local/export.c \
	src/fit/local/fair.c \
	src/fit/local/local.c \
	src/fit/local/local.h \
	src/fit/local/merge.c \
	src/fit/local/pieces.c \
	src/fit/local/sample.c \
	src/fit/local/state.h \
	src/fit/local/track.c \
	src/fit/local/track.h
