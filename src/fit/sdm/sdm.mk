# The method sdm.
libtsmcore_la_SOURCES += \
	src/fit/sdm/converge.c \
	src/fit/sdm/converge.h \
	src/fit/sdm/energy.c \
	src/fit/sdm/energy.h \
	src/fit/sdm/insert.c \
	src/fit/sdm/knots.h \
	src/fit/sdm/measure.c \
	src/fit/sdm/measure.h \
	src/fit/sdm/patch.c \
	src/fit/sdm/patch.h \
	src/fit/sdm/remove.c \
	src/fit/sdm/restart.c \
	src/fit/sdm/samples.c \
	src/fit/sdm/samples.h \
	src/fit/sdm/sdm.c \
	src/fit/sdm/sdm.h \
	src/fit/sdm/solve.c \
	src/fit/sdm/solve.h
