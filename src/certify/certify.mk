# The proofs.
libtsmcore_la_SOURCES += \
	src/certify/certify.c \
	src/certify/certify.h \
	src/certify/checks.h \
	src/certify/leash.c \
	src/certify/matched_segment.c \
	src/certify/motion.c \
	src/certify/motion.h \
	src/certify/pieces.c \
	src/certify/pieces.h \
	src/certify/primitive.c \
	src/certify/primitive.h \
	src/certify/rounding.c \
	src/certify/rounding.h \
	src/certify/self.c \
	src/certify/side.c
