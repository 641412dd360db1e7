# The writer of TopoJSON, which GDAL can only read.
toposmooth_SOURCES += \
	src/io/topojson/numbering.c src/io/topojson/numbering.h \
	src/io/topojson/properties.c src/io/topojson/properties.h \
	src/io/topojson/topojson.c src/io/topojson/topojson.h \
	src/io/topojson/topology.c src/io/topojson/topology.h
