# What the fitting methods share.
libtsmcore_la_SOURCES += \
	src/fit/adjust.c \
	src/fit/adjust.h \
	src/fit/curve.c \
	src/fit/curve.h \
	src/fit/fillets.c \
	src/fit/fillets.h \
	src/fit/first_knots.c \
	src/fit/headroom.c \
	src/fit/headroom.h \
	src/fit/margin.h \
	src/fit/method.c \
	src/fit/method.h \
	src/fit/offset.c \
	src/fit/offset.h \
	src/fit/rays.c \
	src/fit/rays.h \
	src/fit/small_ring.c \
	src/fit/small_ring.h \
	src/fit/target.c \
	src/fit/target.h
