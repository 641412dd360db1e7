# Handing out the splines, and the files of -splines.
libtsmcore_la_SOURCES += src/pipeline/verdicts.c src/pipeline/verdicts.h
