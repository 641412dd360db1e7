# Local files, and replacing them all at once.
toposmooth_SOURCES += \
	src/io/filesystem/journal.c src/io/filesystem/journal.h \
	src/io/filesystem/path.c src/io/filesystem/path.h \
	src/io/filesystem/sidecars.c src/io/filesystem/sidecars.h \
	src/io/filesystem/staging.c src/io/filesystem/staging.h \
	src/io/filesystem/virtual.c src/io/filesystem/virtual.h
