# Removing what is too small for the map.
libtsmcore_la_SOURCES += \
	src/sieve/corners.c \
	src/sieve/corners.h \
	src/sieve/dissolve.c \
	src/sieve/drop.c \
	src/sieve/gaps.c \
	src/sieve/largest.c \
	src/sieve/merge.c \
	src/sieve/nesting.c \
	src/sieve/nesting.h \
	src/sieve/rewrite.c \
	src/sieve/sieve.c \
	src/sieve/sieve.h \
	src/sieve/steps.h \
	src/sieve/survey.c \
	src/sieve/survey.h \
	src/sieve/watch.c \
	src/sieve/watch.h
