# Coordinate reference systems, lengths in them, and reprojection.
toposmooth_SOURCES += \
	src/io/crs/crs.c src/io/crs/crs.h \
	src/io/crs/measure.c src/io/crs/measure.h \
	src/io/crs/mercator.c src/io/crs/mercator.h \
	src/io/crs/noding.c src/io/crs/noding.h \
	src/io/crs/reproject.c src/io/crs/reproject.h
