# The method lsq.
libtsmcore_la_SOURCES += \
	src/fit/lsq/check.c \
	src/fit/lsq/lsq.c \
	src/fit/lsq/lsq.h \
	src/fit/lsq/solve.c \
	src/fit/lsq/spike.c \
	src/fit/lsq/spike.h \
	src/fit/lsq/state.h
