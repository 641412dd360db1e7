# Putting the finished lines on a grid.
libtsmcore_la_SOURCES += \
	src/round/area.c \
	src/round/area.h \
	src/round/choose.c \
	src/round/choose.h \
	src/round/faults.c \
	src/round/faults.h \
	src/round/lattice.c \
	src/round/lattice.h \
	src/round/linework.c \
	src/round/linework.h \
	src/round/room.c \
	src/round/room.h \
	src/round/round.c \
	src/round/round.h \
	src/round/segment_tree.c \
	src/round/segment_tree.h
