# Writing DST and the layers of -zone and -problems.
toposmooth_SOURCES += \
	src/io/output/checks.c src/io/output/checks.h \
	src/io/output/destination.c src/io/output/destination.h \
	src/io/output/digits.c src/io/output/digits.h \
	src/io/output/extra_output.c src/io/output/extra_output.h \
	src/io/output/files.c src/io/output/files.h \
	src/io/output/gpx_times.c src/io/output/gpx_times.h \
	src/io/output/kmz.c src/io/output/kmz.h \
	src/io/output/layer_options.c src/io/output/layer_options.h \
	src/io/output/longitudes.c src/io/output/longitudes.h \
	src/io/output/names.c src/io/output/names.h \
	src/io/output/output.c src/io/output/output.h \
	src/io/output/plain_file.c src/io/output/plain_file.h \
	src/io/output/problems.c src/io/output/problems.h \
	src/io/output/publish.c src/io/output/publish.h \
	src/io/output/rounding.c src/io/output/rounding.h \
	src/io/output/staged.c src/io/output/staged.h \
	src/io/output/template.c src/io/output/template.h \
	src/io/output/write.c src/io/output/write.h \
	src/io/output/zones.c src/io/output/zones.h
