# Vector tiles: -zooms, and what any tiles have lost.
toposmooth_SOURCES += \
	src/io/tiles/census.c src/io/tiles/census.h \
	src/io/tiles/clips.c src/io/tiles/clips.h \
	src/io/tiles/jobs.c src/io/tiles/jobs.h \
	src/io/tiles/level.c src/io/tiles/level.h \
	src/io/tiles/specks.c src/io/tiles/specks.h \
	src/io/tiles/strays.c src/io/tiles/strays.h \
	src/io/tiles/zooms.c src/io/tiles/zooms.h
