# The core: everything behind toposmooth.h. Programs in this tree link it statically.
noinst_LTLIBRARIES += libtsmcore.la
libtsmcore_la_SOURCES =

include src/base/base.mk
include src/geom/geom.mk
include src/layer/layer.mk
include src/layer/stroke/stroke.mk
include src/lonlat/lonlat.mk
include src/snap/snap.mk
include src/sieve/sieve.mk
include src/graph/graph.mk
include src/constraints/constraints.mk
include src/zone/zone.mk
include src/relax/relax.mk
include src/crossing/crossing.mk
include src/fit/fit.mk
include src/fit/lsq/lsq.mk
include src/fit/sdm/sdm.mk
include src/fit/local/local.mk
include src/fit/topdown/topdown.mk
include src/shape/shape.mk
include src/certify/certify.mk
include src/round/round.mk
include src/assemble/assemble.mk
include src/tiles/tiles.mk
include src/pipeline/pipeline.mk
include src/pack/pack.mk
include src/voronoi/voronoi.mk

include_HEADERS = src/toposmooth.h src/toposmooth_pack.h src/toposmooth_tiles.h
lib_LTLIBRARIES = libtoposmooth.la
libtoposmooth_la_SOURCES =
libtoposmooth_la_LIBADD = libtsmcore.la
libtoposmooth_la_LDFLAGS = -version-info 1:0:1 -no-undefined \
	-export-symbols-regex '^tsm_(version$$|job_|option_|figure_|pack_|unpack_)'
