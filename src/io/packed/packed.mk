# The files of toposmooth pack and toposmooth unpack.
toposmooth_SOURCES += \
	src/io/packed/archive.c src/io/packed/archive.h \
	src/io/packed/attachment.c src/io/packed/attachment.h \
	src/io/packed/packed.h \
	src/io/packed/packed_read.c \
	src/io/packed/packed_write.c \
	src/io/packed/tables.c src/io/packed/tables.h \
	src/io/packed/tables_domain.c \
	src/io/packed/tables_schema.c
