# Longitude and latitude.
libtsmcore_la_SOURCES += \
	src/lonlat/globe.c \
	src/lonlat/globe.h \
	src/lonlat/project_graph.c \
	src/lonlat/projection.c \
	src/lonlat/projection.h \
	src/lonlat/unproject.c \
	src/lonlat/unproject.h \
	src/lonlat/world_edge.c \
	src/lonlat/world_edge.h
