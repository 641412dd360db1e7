AC_PREREQ([2.69])
AC_INIT([toposmooth], [0.1.0])
AC_CONFIG_SRCDIR([src/toposmooth.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([build-aux/m4])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
# Debugging information would make CGAL's templates take half as long again to compile.
: ${CXXFLAGS=-O2}
AC_PROG_CXX
AM_PROG_AR
LT_INIT
PKG_PROG_PKG_CONFIG

AC_SEARCH_LIBS([fma], [m], [], [AC_MSG_ERROR([the C maths library is required])])
AC_SEARCH_LIBS([pthread_create], [pthread], [], [AC_MSG_ERROR([POSIX threads are required])])
AC_CHECK_FUNCS([posix_spawn_file_actions_addclosefrom_np sched_getaffinity])

PKG_CHECK_MODULES([GDAL], [gdal >= 3.0], [],
    [AC_MSG_ERROR([GDAL 3 or later is required (Debian: libgdal-dev)])])
# Warnings in GDAL's headers are not ours to mend.
GDAL_CFLAGS=`echo " $GDAL_CFLAGS" | sed 's/ -I/ -isystem /g'`

PKG_CHECK_MODULES([GEOS], [geos >= 3.10], [have_geos=yes],
    [have_geos=no
     AC_MSG_WARN([GEOS not found (Debian: libgeos-dev): make check will leave out its tests])])
AM_CONDITIONAL([HAVE_GEOS], [test "$have_geos" = yes])

AC_ARG_WITH([cgal], [AS_HELP_STRING([--without-cgal],
    [do not build toposmooth-voronoi, which -method topdown and -zone need])], [], [with_cgal=check])
have_cgal=no
AS_IF([test "$with_cgal" != no], [
    AC_LANG_PUSH([C++])
    AC_CHECK_HEADER([CGAL/version_macros.h],
        [AC_CHECK_LIB([mpfr], [mpfr_init], [have_cgal=yes], [], [-lgmp])], [], [ ])
    AC_LANG_POP([C++])])
AS_CASE([$with_cgal,$have_cgal],
    [yes,no], [AC_MSG_ERROR([CGAL 5 or later and a C++ compiler are required (Debian: libcgal-dev)])],
    [check,no], [AC_MSG_WARN([CGAL not found (Debian: libcgal-dev): no -method topdown or -zone])])
AC_SUBST([CGAL_LIBS], ["-lmpfr -lgmp"])
AM_CONDITIONAL([HAVE_CGAL], [test "$have_cgal" = yes])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
WARNING_CFLAGS="-Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes"
WARNING_CXXFLAGS="-Wall -Wextra -Wpedantic -Wshadow"
AS_IF([test "$enable_werror" = yes],
    [WARNING_CFLAGS="$WARNING_CFLAGS -Werror" WARNING_CXXFLAGS="$WARNING_CXXFLAGS -Werror"])
AC_SUBST([WARNING_CXXFLAGS])
AC_SUBST([WARNING_CFLAGS])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
