# The command: src/cli on top of src/io. The core is linked in, so that the file in the build
# directory is the program itself and not a libtool wrapper.
bin_PROGRAMS += toposmooth

toposmooth_CPPFLAGS = $(AM_CPPFLAGS) $(GDAL_CFLAGS)
toposmooth_LDADD = libtsmcore.la $(GDAL_LIBS)
toposmooth_SOURCES = \
	src/cli/arguments.c src/cli/arguments.h \
	src/cli/command.h \
	src/cli/help.c src/cli/help.h \
	src/cli/interrupt.c src/cli/interrupt.h \
	src/cli/main.c \
	src/cli/outcome.c src/cli/outcome.h \
	src/cli/progress.c src/cli/progress.h \
	src/cli/report.c src/cli/report.h \
	src/cli/run.c src/cli/run.h \
	src/cli/smooth.c \
	src/cli/summary.c src/cli/summary.h \
	src/io/annex.c src/io/annex.h \
	src/io/contacts.c src/io/contacts.h \
	src/io/crs.c src/io/crs.h \
	src/io/destination.c src/io/destination.h \
	src/io/fields.c src/io/fields.h \
	src/io/files.c src/io/files.h \
	src/io/format.c src/io/format.h \
	src/io/geometry.c src/io/geometry.h \
	src/io/guard.c src/io/guard.h \
	src/io/input.c src/io/input.h \
	src/io/intake.c src/io/intake.h \
	src/io/journal.c src/io/journal.h \
	src/io/json.c src/io/json.h \
	src/io/layer.c src/io/layer.h \
	src/io/locks.c src/io/locks.h \
	src/io/measure.c src/io/measure.h \
	src/io/messages.c src/io/messages.h \
	src/io/opening.c src/io/opening.h \
	src/io/path.c src/io/path.h \
	src/io/problems.c src/io/problems.h \
	src/io/publish.c src/io/publish.h \
	src/io/read.c src/io/read.h \
	src/io/reproject.c src/io/reproject.h \
	src/io/result.c src/io/result.h \
	src/io/rounding.c src/io/rounding.h \
	src/io/schema.c src/io/schema.h \
	src/io/selection.c src/io/selection.h \
	src/io/sidecars.c src/io/sidecars.h \
	src/io/source.c src/io/source.h \
	src/io/staging.c src/io/staging.h \
	src/io/store.c src/io/store.h \
	src/io/text.c src/io/text.h \
	src/io/validity.c src/io/validity.h \
	src/io/winding.c src/io/winding.h \
	src/io/write.c src/io/write.h \
	src/io/zones.c src/io/zones.h
