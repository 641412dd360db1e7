# Arrays, errors, options, threads and progress.
libtsmcore_la_SOURCES += \
	src/base/array.c \
	src/base/array.h \
	src/base/error.c \
	src/base/error.h \
	src/base/option.c \
	src/base/option.h \
	src/base/progress.c \
	src/base/progress.h \
	src/base/search.h \
	src/base/sort.c \
	src/base/sort.h \
	src/base/thread_pool.c \
	src/base/thread_pool.h
