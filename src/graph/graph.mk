# Paths to edges and junctions.
libtsmcore_la_SOURCES += \
	src/graph/build.c \
	src/graph/build.h \
	src/graph/cuts.c \
	src/graph/cuts.h \
	src/graph/edges.c \
	src/graph/ends.c \
	src/graph/ends.h \
	src/graph/graph.c \
	src/graph/graph.h \
	src/graph/grid.c \
	src/graph/grid.h \
	src/graph/junctions.c \
	src/graph/nodes_choose.c \
	src/graph/nodes_find.c \
	src/graph/nodes_insert.c \
	src/graph/steps.h
