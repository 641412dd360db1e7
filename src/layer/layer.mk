# WKB to paths.
libtsmcore_la_SOURCES += \
	src/layer/copy.c src/layer/copy.h \
	src/layer/layer.c \
	src/layer/layer.h \
	src/layer/read.c \
	src/layer/read_curve.c \
	src/layer/read_curve.h \
	src/layer/reader.c \
	src/layer/reader.h
