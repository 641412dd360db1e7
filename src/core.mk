# The core: everything behind toposmooth.h. Programs in this tree link it statically.
noinst_LTLIBRARIES += libtsmcore.la
libtsmcore_la_SOURCES = \
	src/base/array.c \
	src/base/array.h \
	src/base/crew.c \
	src/base/crew.h \
	src/base/error.c \
	src/base/error.h \
	src/base/option.c \
	src/base/option.h \
	src/base/watch.c \
	src/base/watch.h \
	src/geom/band.c \
	src/geom/band.h \
	src/geom/index.c \
	src/geom/index.h \
	src/geom/index_join.c \
	src/geom/point.h \
	src/geom/predicates.c \
	src/geom/predicates.h \
	src/geom/spline.c \
	src/geom/spline.h \
	src/geom/wkb.c \
	src/geom/wkb.h \
	src/layer/layer.c \
	src/layer/layer.h \
	src/layer/read.c \
	src/graph/edges.c \
	src/graph/graph.c \
	src/graph/graph.h \
	src/graph/junctions.c \
	src/graph/nodes_choose.c \
	src/graph/nodes_find.c \
	src/graph/nodes_insert.c \
	src/graph/steps.h \
	src/zone/limits.c \
	src/zone/limits.h \
	src/zone/query.c \
	src/zone/zone.c \
	src/zone/zone.h \
	src/fit/guide.c \
	src/fit/guide.h \
	src/fit/lsq.c \
	src/fit/lsq.h \
	src/fit/lsq_check.c \
	src/fit/lsq_solve.c \
	src/fit/lsq_state.h \
	src/fit/method.c \
	src/fit/method.h \
	src/fit/offset.c \
	src/fit/offset.h \
	src/fit/seed.c \
	src/shape/biarc.c \
	src/shape/chord.c \
	src/shape/chord.h \
	src/shape/form.c \
	src/shape/form.h \
	src/shape/simplify.c \
	src/shape/simplify.h \
	src/shape/trace.h \
	src/shape/walk.c \
	src/shape/walk.h \
	src/certify/certify.c \
	src/certify/certify.h \
	src/certify/course.c \
	src/certify/course.h \
	src/certify/leash.c \
	src/certify/pieces.c \
	src/certify/pieces.h \
	src/certify/self.c \
	src/certify/side.c \
	src/certify/stride.c \
	src/certify/tests.h \
	src/assemble/assemble.c \
	src/assemble/assemble.h \
	src/assemble/line.h \
	src/assemble/put.c \
	src/assemble/put.h \
	src/pipeline/budget.c \
	src/pipeline/budget.h \
	src/pipeline/edge.c \
	src/pipeline/edge.h \
	src/pipeline/figures.c \
	src/pipeline/figures.h \
	src/pipeline/job.c \
	src/pipeline/options.c \
	src/pipeline/options.h \
	src/pipeline/pipeline.c \
	src/pipeline/pipeline.h \
	src/pipeline/result.c \
	src/pipeline/result.h \
	src/pipeline/sections.c \
	src/pipeline/sections.h

include_HEADERS = src/toposmooth.h
lib_LTLIBRARIES = libtoposmooth.la
libtoposmooth_la_SOURCES =
libtoposmooth_la_LIBADD = libtsmcore.la
libtoposmooth_la_LDFLAGS = -version-info 0:0:0 -no-undefined \
	-export-symbols-regex '^tsm_(version$$|job_|option_|figure_|pack_|unpack_)'

include src/arcs.mk
