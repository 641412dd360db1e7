# Arrays, errors, maths, options, threads and progress; what differs by operating system.
libtsmcore_la_SOURCES += \
	src/base/array.c \
	src/base/array.h \
	src/base/error.c \
	src/base/error.h \
	src/base/maths.c \
	src/base/maths.h \
	src/base/option.c \
	src/base/option.h \
	src/base/progress.c \
	src/base/progress.h \
	src/base/search.h \
	src/base/sets.h \
	src/base/sort.c \
	src/base/sort.h \
	src/base/system/posix.c \
	src/base/system/posix_process.c \
	src/base/system/process.h \
	src/base/system/system.h \
	src/base/system/windows.c \
	src/base/thread_pool.c \
	src/base/thread_pool.h \
	src/base/vectorized.h
