# Reading SRC and the barriers.
toposmooth_SOURCES += \
	src/io/input/clip.c src/io/input/clip.h \
	src/io/input/dataset.c src/io/input/dataset.h \
	src/io/input/feature_crs.c src/io/input/feature_crs.h \
	src/io/input/gpx.c src/io/input/gpx.h \
	src/io/input/input.c src/io/input/input.h \
	src/io/input/layer.c src/io/input/layer.h \
	src/io/input/loader.c src/io/input/loader.h \
	src/io/input/locks.c src/io/input/locks.h \
	src/io/input/losses.c src/io/input/losses.h \
	src/io/input/read.c src/io/input/read.h \
	src/io/input/selection.c src/io/input/selection.h \
	src/io/input/source.c src/io/input/source.h \
	src/io/input/source_files.c src/io/input/source_files.h \
	src/io/input/source_open.c src/io/input/source_open.h \
	src/io/input/tolerance_field.c src/io/input/tolerance_field.h \
	src/io/input/validity.c src/io/input/validity.h \
	src/io/input/zipped.c src/io/input/zipped.h
