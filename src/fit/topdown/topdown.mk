# The method topdown.
libtsmcore_la_SOURCES += \
	src/fit/topdown/anodes.c \
	src/fit/topdown/anodes.h \
	src/fit/topdown/reduce.c \
	src/fit/topdown/span.c \
	src/fit/topdown/state.h \
	src/fit/topdown/topdown.c \
	src/fit/topdown/topdown.h
