# The codec behind toposmooth_pack.h.
libtsmcore_la_SOURCES += \
	src/pack/bits.c \
	src/pack/bits.h \
	src/pack/chords.c \
	src/pack/chords.h \
	src/pack/decode.c \
	src/pack/decode.h \
	src/pack/encode.c \
	src/pack/encode.h \
	src/pack/envelope.c \
	src/pack/envelope.h \
	src/pack/figures.c \
	src/pack/figures.h \
	src/pack/frechet.c \
	src/pack/frechet.h \
	src/pack/grade.c \
	src/pack/model.c \
	src/pack/model.h \
	src/pack/network.c \
	src/pack/network.h \
	src/pack/pack.c \
	src/pack/search.c \
	src/pack/search.h \
	src/pack/split.c \
	src/pack/stab.c \
	src/pack/stab.h \
	src/pack/syntax.c \
	src/pack/syntax.h \
	src/pack/syntax_features.c \
	src/pack/unpack.c \
	src/pack/verify.c \
	src/pack/vertex.h
