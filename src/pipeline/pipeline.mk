# The options, and the stages in order.
libtsmcore_la_SOURCES += \
	src/pipeline/budget.c \
	src/pipeline/budget.h \
	src/pipeline/edge.h \
	src/pipeline/edge_queue.c \
	src/pipeline/edge_queue.h \
	src/pipeline/edge_state.c \
	src/pipeline/edge_state.h \
	src/pipeline/figures.c \
	src/pipeline/figures.h \
	src/pipeline/hints.c \
	src/pipeline/hints.h \
	src/pipeline/job.c \
	src/pipeline/keep_area.c \
	src/pipeline/options.c \
	src/pipeline/options.h \
	src/pipeline/pipeline.c \
	src/pipeline/pipeline.h \
	src/pipeline/precision.c \
	src/pipeline/precision.h \
	src/pipeline/prepare.c \
	src/pipeline/prepare.h \
	src/pipeline/result.c \
	src/pipeline/result.h \
	src/pipeline/reuse_proofs.c \
	src/pipeline/reuse_proofs.h \
	src/pipeline/rounded.c \
	src/pipeline/sections.c \
	src/pipeline/sections.h \
	src/pipeline/share_tangents.c \
	src/pipeline/smooth_edge.c \
	src/pipeline/smooth_edge.h \
	src/pipeline/snapshot.c \
	src/pipeline/touch_up.h \
	src/pipeline/unrounded.c \
	src/pipeline/zones.c \
	src/pipeline/zones.h
