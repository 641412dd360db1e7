# The drawn zone and the top-down method. A build without CGAL can borrow a helper through the
# variable; with none, the tests that need one are skipped.
AM_TESTS_ENVIRONMENT += \
    : $${TOPOSMOOTH_VORONOI='$(abs_top_builddir)/toposmooth-voronoi$(EXEEXT)'}; \
    export TOPOSMOOTH_VORONOI;
