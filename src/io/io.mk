# What the other folders of src/io share.
toposmooth_SOURCES += \
	src/io/attributes.c src/io/attributes.h \
	src/io/copies.c src/io/copies.h \
	src/io/format.c src/io/format.h \
	src/io/geometry.c src/io/geometry.h \
	src/io/json.c src/io/json.h \
	src/io/messages.c src/io/messages.h \
	src/io/result.c src/io/result.h \
	src/io/row_window.c src/io/row_window.h \
	src/io/store.c src/io/store.h \
	src/io/text.c src/io/text.h \
	src/io/translate.c src/io/translate.h \
	src/io/winding.c src/io/winding.h
