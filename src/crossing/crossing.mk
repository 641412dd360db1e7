# One line that may cross itself.
libtsmcore_la_SOURCES += \
	src/crossing/contact.c \
	src/crossing/crossing.h \
	src/crossing/graph.c \
	src/crossing/stops.c
