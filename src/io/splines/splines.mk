# The files of -splines.
toposmooth_SOURCES += \
	src/io/splines/attributes.c src/io/splines/attributes.h \
	src/io/splines/drawing.c src/io/splines/drawing.h \
	src/io/splines/drawing_dxf.c \
	src/io/splines/drawing_json.c \
	src/io/splines/drawing_svg.c \
	src/io/splines/dxf.h \
	src/io/splines/dxf_frame.c \
	src/io/splines/dxf_groups.c \
	src/io/splines/splines.c src/io/splines/splines.h
