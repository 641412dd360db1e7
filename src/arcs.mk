# Circular arcs in the input.
libtsmcore_la_SOURCES += \
	src/geom/arc.c \
	src/geom/arc.h \
	src/layer/boxes.c \
	src/layer/boxes.h \
	src/layer/read_curve.c \
	src/layer/reader.h \
	src/layer/stroke.c \
	src/layer/stroke.h \
	src/layer/stroke_bows.c \
	src/layer/stroke_contacts.c \
	src/layer/stroke_cuts.c \
	src/layer/stroke_pieces.c \
	src/layer/stroke_refine.c
