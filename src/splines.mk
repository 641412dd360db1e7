# Handing out the splines, and the files of -splines.
libtsmcore_la_SOURCES += src/pipeline/verdicts.c src/pipeline/verdicts.h

toposmooth_SOURCES += \
	src/io/attributes.c src/io/attributes.h \
	src/io/drawing.c src/io/drawing.h \
	src/io/drawing_dxf.c src/io/drawing_json.c src/io/drawing_svg.c \
	src/io/dxf.h src/io/dxf_frame.c src/io/dxf_groups.c \
	src/io/splines.c src/io/splines.h
