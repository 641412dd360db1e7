# Borders that nearly coincide.
libtsmcore_la_SOURCES += \
	src/snap/destinations.c \
	src/snap/metric.h \
	src/snap/owners.c \
	src/snap/owners.h \
	src/snap/pair.c \
	src/snap/pass.h \
	src/snap/rank.c \
	src/snap/rewrite.c \
	src/snap/route.c \
	src/snap/slivers.c \
	src/snap/slivers.h \
	src/snap/snap.c \
	src/snap/snap.h \
	src/snap/verify.c \
	src/snap/weld.c
