# WKB to paths, and circular arcs to chords.
libtsmcore_la_SOURCES += \
	src/layer/boxes.c \
	src/layer/boxes.h \
	src/layer/layer.c \
	src/layer/layer.h \
	src/layer/read.c \
	src/layer/read_curve.c \
	src/layer/reader.h \
	src/layer/stroke.c \
	src/layer/stroke.h \
	src/layer/stroke_bows.c \
	src/layer/stroke_contacts.c \
	src/layer/stroke_cuts.c \
	src/layer/stroke_pieces.c \
	src/layer/stroke_refine.c
