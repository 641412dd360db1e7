# Moving all linework together, before curves are fitted.
libtsmcore_la_SOURCES += \
	src/relax/area.c \
	src/relax/arms.c \
	src/relax/bend.c \
	src/relax/forces.c \
	src/relax/group.c \
	src/relax/group.h \
	src/relax/join.c \
	src/relax/leash.c \
	src/relax/link.c \
	src/relax/move.c \
	src/relax/moved.c \
	src/relax/nearest.c \
	src/relax/nearest.h \
	src/relax/patch.c \
	src/relax/patch.h \
	src/relax/reach.c \
	src/relax/reach.h \
	src/relax/relax.c \
	src/relax/relax.h \
	src/relax/sample.c \
	src/relax/sheet.h \
	src/relax/solving.h \
	src/relax/step.h \
	src/relax/steps.c \
	src/relax/straight.c \
	src/relax/straight.h \
	src/relax/system.c \
	src/relax/system.h \
	src/relax/touch.c \
	src/relax/touch.h \
	src/relax/weigh.c
