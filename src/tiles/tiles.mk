# A layer in chunks that are smoothed tile by tile.
libtsmcore_la_SOURCES += \
	src/tiles/boxes.c \
	src/tiles/checksum.c \
	src/tiles/chunk.c \
	src/tiles/chunk.h \
	src/tiles/features.c \
	src/tiles/features.h \
	src/tiles/frame.c \
	src/tiles/frame.h \
	src/tiles/join.c \
	src/tiles/join.h \
	src/tiles/ownership.c \
	src/tiles/split.c \
	src/tiles/split.h \
	src/tiles/tile.c \
	src/tiles/tile.h
