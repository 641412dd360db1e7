AC_PREREQ([2.69])
AC_INIT([toposmooth], [0.2.0])
AC_CONFIG_SRCDIR([src/toposmooth.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([build-aux/m4])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects -Wall])
AM_SILENT_RULES([yes])

AC_ARG_WITH([gdal], [AS_HELP_STRING([--without-gdal],
    [build the library alone; --with-cgal and --with-postgis add to it])])
AS_IF([test "$with_gdal" != no], [with_gdal=yes],
    [: ${with_cgal=no}
     test -n "$with_pg_config" || : ${with_postgis=no}])
AM_CONDITIONAL([HAVE_GDAL], [test "$with_gdal" = yes])

AC_PROG_AWK
AC_PROG_CC
# Debugging information would make CGAL's templates take half as long again to compile.
: ${CXXFLAGS=-O2}
AS_IF([test "$with_cgal" = no], [CXX=no])
AC_PROG_CXX
AM_PROG_AR
LT_INIT([disable-static win32-dll])
# This system's own libraries are of no use to another.
AS_IF([test "$cross_compiling" = yes], [export PKG_CONFIG_LIBDIR="$PKG_CONFIG_LIBDIR"])
PKG_PROG_PKG_CONFIG

AC_SEARCH_LIBS([nextafter], [m], [], [AC_MSG_ERROR([the C maths library is required])])
AS_CASE([$host_os], [mingw*], [on_windows=yes],
    [AC_SEARCH_LIBS([pthread_create], [pthread], [], [AC_MSG_ERROR([POSIX threads are required])])
     AC_SUBST([THREAD_CFLAGS], [-pthread])])
AM_CONDITIONAL([ON_WINDOWS], [test "$on_windows" = yes])

AS_IF([test "$with_gdal" = yes], [PKG_CHECK_MODULES([GDAL], [gdal >= 3.1], [],
    [AC_MSG_ERROR([the command needs GDAL 3.1 or later (Debian: libgdal-dev);
--without-gdal builds the library alone])])])
# Warnings in GDAL's headers are not ours to mend.
GDAL_CFLAGS=`echo " $GDAL_CFLAGS" | sed 's/ -I/ -isystem /g'`
# The loader may not know where GDAL is, so the command is told. pkg-config leaves out the system's
# own directories.
for word in $GDAL_LIBS; do
    case $word in -L/*) GDAL_LIBS="$GDAL_LIBS -Wl,-rpath,${word#-L}" ;; esac
done

PKG_CHECK_MODULES([GEOS], [geos >= 3.10], [have_geos=yes], [have_geos=no])
AM_CONDITIONAL([HAVE_GEOS], [test "$have_geos" = yes])

AC_ARG_WITH([cgal], [AS_HELP_STRING([--without-cgal],
    [do not build toposmooth-voronoi, which -method topdown and -zone need])], [], [with_cgal=check])
have_cgal=no
AS_IF([test "$with_cgal" != no], [
    AC_LANG_PUSH([C++])
    AC_CHECK_HEADER([CGAL/version_macros.h],
        [AC_CHECK_LIB([mpfr], [mpfr_init], [have_cgal=yes], [], [-lgmp])], [], [ ])
    AC_LANG_POP([C++])])
AS_IF([test "$with_cgal,$have_cgal" = yes,no],
    [AC_MSG_ERROR([CGAL 5 or later and a C++ compiler are required (Debian: libcgal-dev)])])
AC_SUBST([CGAL_LIBS], ["-lmpfr -lgmp"])
AM_CONDITIONAL([HAVE_CGAL], [test "$have_cgal" = yes])

AC_ARG_WITH([postgis], [AS_HELP_STRING([--without-postgis],
    [do not build the PostgreSQL extension])], [], [with_postgis=check])
AC_ARG_WITH([pg-config], [AS_HELP_STRING([--with-pg-config=FILE],
    [build the extension for the server of this pg_config @<:@the one in PATH@:>@])],
    [AS_CASE([$withval], [no], [with_postgis=no], [yes], [], [PG_CONFIG=$withval])
     AS_IF([test "$with_postgis" = check], [with_postgis=yes])])
AC_ARG_WITH([pg-destdir], [AS_HELP_STRING([--with-pg-destdir=DIR],
    [put DIR before the server's directories when installing the extension])],
    [AS_CASE([$withval], [no], [], [yes], [AC_MSG_ERROR([--with-pg-destdir needs a directory])],
        [pgdestdir=$withval])])
AC_SUBST([pgdestdir])

# Sets postgis_lack to what keeps the extension from being built, if anything does.
check_postgis() {
    postgis_lack="--without-postgis"
    test "$with_postgis" != no || return
    postgis_lack="--disable-shared"
    test "$enable_shared" = yes || return
    postgis_lack="no working ${PG_CONFIG:=pg_config}; Debian: postgresql-server-dev-all"
    PG_VERSION=`"$PG_CONFIG" --version 2>/dev/null |
        sed -n 's/^PostgreSQL \(@<:@0-9@:>@*\).*/\1/p'`
    test -n "$PG_VERSION" || return
    postgis_lack="PostgreSQL $PG_VERSION is older than 14"
    test "$PG_VERSION" -ge 14 || return
    pg_headers=`"$PG_CONFIG" --includedir-server`
    postgis_lack="no server headers; Debian: postgresql-server-dev-$PG_VERSION"
    test -f "$pg_headers/postgres.h" || return
    postgis_lack="no PROJ 6 or later; Debian: libproj-dev"
    test "$have_proj" = yes || return
    postgis_lack=
    AC_SUBST([PG_BINDIR], [`"$PG_CONFIG" --bindir`])
    AC_SUBST([PG_PKGLIBDIR], [`"$PG_CONFIG" --pkglibdir`])
    AC_SUBST([PG_SHAREDIR], [`"$PG_CONFIG" --sharedir`])
    AC_SUBST([POSTGIS_CPPFLAGS],
        ["-isystem $pg_headers -idirafter \$(top_srcdir)/sql/fallback -D_DEFAULT_SOURCE $PROJ_CFLAGS"])
}
PKG_CHECK_MODULES([PROJ], [proj >= 6], [have_proj=yes], [have_proj=no])
check_postgis
AS_IF([test "$with_postgis" = yes && test -n "$postgis_lack"],
    [AC_MSG_ERROR([the PostgreSQL extension cannot be built ($postgis_lack)])])
AM_CONDITIONAL([HAVE_POSTGIS], [test -z "$postgis_lack"])

# The core is compiled once, as position-independent code. This keeps its functions inlinable.
AC_MSG_CHECKING([whether $CC takes -fno-semantic-interposition])
given_CFLAGS=$CFLAGS
CFLAGS="$CFLAGS -Werror -fPIC -fno-semantic-interposition"
AC_COMPILE_IFELSE([AC_LANG_SOURCE([extern int unused;])],
    [AC_MSG_RESULT([yes])
     AC_SUBST([INLINING_CFLAGS], [-fno-semantic-interposition])], [AC_MSG_RESULT([no])])
CFLAGS=$given_CFLAGS

# The manual page is made by running the command.
AM_CONDITIONAL([CAN_RUN_COMMAND], [test "$with_gdal" = yes && test "$cross_compiling" != yes])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
WARNING_CFLAGS="-Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes"
WARNING_CXXFLAGS="-Wall -Wextra -Wpedantic -Wshadow"
AS_IF([test "$enable_werror" = yes],
    [WARNING_CFLAGS="$WARNING_CFLAGS -Werror" WARNING_CXXFLAGS="$WARNING_CXXFLAGS -Werror"])
AC_SUBST([WARNING_CXXFLAGS])
AC_SUBST([WARNING_CFLAGS])

AC_CONFIG_FILES([Makefile sql/toposmooth.control])
AC_OUTPUT

AS_IF([test "$with_gdal" = yes], [command_summary=yes], [command_summary="no (--without-gdal)"])
AS_CASE([$with_cgal,$have_cgal], [*,yes], [cgal_summary=yes],
    [no,*], [cgal_summary="no (--without-cgal)"],
    [cgal_summary="no (no CGAL; Debian: libcgal-dev)"])
AS_IF([test -n "$postgis_lack"], [postgis_summary="no ($postgis_lack)"],
    [postgis_summary="yes, for PostgreSQL $PG_VERSION, in $pgdestdir$PG_PKGLIBDIR"])
AS_IF([test "$have_geos" = yes], [geos_summary=yes],
    [geos_summary="no (no GEOS; Debian: libgeos-dev)"])
AC_MSG_RESULT([
$PACKAGE_STRING will be installed under $prefix

  Command                        $command_summary
  Library                        shared: $enable_shared, static: $enable_static
  Helper for topdown and -zone   $cgal_summary
  PostGIS extension              $postgis_summary
  Tests with GEOS as oracle      $geos_summary
])
