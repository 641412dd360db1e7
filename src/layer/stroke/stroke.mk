# Circular arcs to chords.
libtsmcore_la_SOURCES += \
	src/layer/stroke/boxes.c \
	src/layer/stroke/boxes.h \
	src/layer/stroke/contacts.c \
	src/layer/stroke/cuts.c \
	src/layer/stroke/elements.c \
	src/layer/stroke/refine.c \
	src/layer/stroke/state.h \
	src/layer/stroke/stroke.c \
	src/layer/stroke/subarcs.c
