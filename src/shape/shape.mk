# Splines to chords, arcs or few lines.
libtsmcore_la_SOURCES += \
	src/shape/biarc.c \
	src/shape/chord.c \
	src/shape/chord.h \
	src/shape/form.c \
	src/shape/form.h \
	src/shape/shortcuts.c \
	src/shape/shortcuts.h \
	src/shape/simplify.c \
	src/shape/simplify.h \
	src/shape/trace.h \
	src/shape/walk.c \
	src/shape/walk.h
