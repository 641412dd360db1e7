# The files of -splines.
toposmooth_SOURCES += \
	src/io/splines/dxf.h \
	src/io/splines/dxf_frame.c \
	src/io/splines/dxf_groups.c \
	src/io/splines/export.c src/io/splines/export.h \
	src/io/splines/export_dxf.c \
	src/io/splines/export_json.c \
	src/io/splines/export_svg.c \
	src/io/splines/splines.c src/io/splines/splines.h
