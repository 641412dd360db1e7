# The command: src/cli on top of src/io. The core is linked in, so that the file in the build
# directory is the program itself and not a libtool wrapper.
if HAVE_GDAL
bin_PROGRAMS += toposmooth
endif

toposmooth_CPPFLAGS = $(AM_CPPFLAGS) $(GDAL_CFLAGS)
toposmooth_LDADD = libtsmcore.la $(GDAL_LIBS)
toposmooth_SOURCES = \
	src/cli/arguments.c src/cli/arguments.h \
	src/cli/command.h \
	src/cli/flags.c src/cli/flags.h \
	src/cli/help.c src/cli/help.h \
	src/cli/interrupt.c src/cli/interrupt.h \
	src/cli/main.c \
	src/cli/outcome.c src/cli/outcome.h \
	src/cli/pack.c \
	src/cli/progress.c src/cli/progress.h \
	src/cli/report.c src/cli/report.h \
	src/cli/run.c src/cli/run.h \
	src/cli/smooth.c \
	src/cli/summary.c src/cli/summary.h \
	src/cli/unknown.c src/cli/unknown.h \
	src/cli/unpack.c
