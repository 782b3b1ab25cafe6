AC_PREREQ([2.69])
AC_INIT([Gest], [0.1.0], [], [gest])
AC_CONFIG_SRCDIR([compiler/cli/main.c])
AC_CONFIG_AUX_DIR([build-aux])
AM_INIT_AUTOMAKE([foreign subdir-objects -Wall -Wno-portability tar-ustar])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
PKG_PROG_PKG_CONFIG

dnl A release carries the lexer and the parser ready made; a clone needs the tools.
AM_MISSING_PROG([RE2C], [re2c])
AM_MISSING_PROG([BISON], [bison])
AC_PATH_PROG([PYTHON], [python3], [python3])

PKG_CHECK_MODULES([COMPILER], [libutf8proc libxxhash jansson libedit])
PKG_CHECK_MODULES([CMINPACK], [cminpack])
PKG_CHECK_MODULES([CHECK], [check], [], [AC_MSG_WARN([without the Check library, 'make check' cannot build the unit tests])])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat the C compiler's warnings as errors])])
AS_IF([test "$enable_werror" = yes], [AC_SUBST([WERROR], [-Werror])])

dnl Models link the runtime, so they are built with the same sanitizers.
AC_ARG_ENABLE([sanitizers], [AS_HELP_STRING([--enable-sanitizers=LIST], [build everything, models too, with -fsanitize=LIST])])
AS_IF([test -n "$enable_sanitizers" && test "$enable_sanitizers" != no],
      [AC_SUBST([SANITIZER_FLAGS], ["-fsanitize=$enable_sanitizers -fno-sanitize-recover=all -g"])])

dnl GEST_KEEP_FLAGS(VARIABLE, FLAGS): sets VARIABLE to those of the flags that the C compiler takes.
AC_DEFUN([GEST_KEEP_FLAGS], [
  gest_saved_flags=$CFLAGS
  for gest_flag in $2; do
    AC_MSG_CHECKING([whether $CC takes $gest_flag])
    CFLAGS="$gest_saved_flags -Werror $gest_flag"
    AC_COMPILE_IFELSE([AC_LANG_PROGRAM([])], [AC_MSG_RESULT([yes]); $1="$$1 $gest_flag"], [AC_MSG_RESULT([no])])
  done
  CFLAGS=$gest_saved_flags
  AC_SUBST([$1])
])
GEST_KEEP_FLAGS([NATIVE_FLAG], [-march=native])
dnl Unrolls the loops of the steppers that the runtime instantiates for small sizes.
GEST_KEEP_FLAGS([PEELING_FLAG], [-fpeel-loops])

dnl SUNDIALS has no pkg-config files. Its archives are preferred: on Debian its shared KLU wrapper drags in PETSc.
AC_ARG_WITH([sundials], [AS_HELP_STRING([--without-sundials], [leave out the method 'bdf'])])
have_sundials=no
AS_IF([test "$with_sundials" != no], [
  gest_saved_preprocessor_flags=$CPPFLAGS
  gest_saved_libraries=$LIBS
  AS_IF([test -d /usr/include/suitesparse], [SUNDIALS_CFLAGS=-I/usr/include/suitesparse])
  CPPFLAGS="$CPPFLAGS $SUNDIALS_CFLAGS"
  AC_MSG_CHECKING([for SUNDIALS with KLU])
  dnl An archive comes before those that it needs. Since version 7 a part of each is in sundials_core.
  for gest_libraries in \
      "-l:libsundials_sunlinsolklu.a -l:libsundials_cvode.a -lklu" \
      "-l:libsundials_sunlinsolklu.a -l:libsundials_cvode.a -l:libsundials_core.a -lklu" \
      "-lsundials_sunlinsolklu -lsundials_cvode -lklu" \
      "-lsundials_sunlinsolklu -lsundials_cvode -lsundials_core -lklu"; do
    LIBS="$gest_libraries -lm"
    AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <cvode/cvode.h>
                                      #include <nvector/nvector_serial.h>
                                      #include <sunlinsol/sunlinsol_klu.h>
                                      #include <sunmatrix/sunmatrix_sparse.h>]],
                                    [[SUNContext context = 0;
                                      N_Vector vector = N_VMake_Serial(1, 0, context);
                                      SUNMatrix matrix = SUNSparseMatrix(1, 1, 1, CSR_MAT, context);
                                      SUNLinSolFree(SUNLinSol_KLU(vector, matrix, context));
                                      return CVodeCreate(CV_BDF, context) == 0 || SUNContext_Free(&context);]])],
                   [have_sundials=yes; SUNDIALS_LIBS="$LDFLAGS $gest_libraries"; break])
  done
  AC_MSG_RESULT([$have_sundials])
  CPPFLAGS=$gest_saved_preprocessor_flags
  LIBS=$gest_saved_libraries
])
AS_IF([test "$with_sundials:$have_sundials" = yes:no], [AC_MSG_ERROR([SUNDIALS 6 or later with KLU was not found])])
AS_IF([test "$have_sundials" = yes], [AC_DEFINE([HAVE_SUNDIALS], [1], [The method 'bdf' is available.])])
AM_CONDITIONAL([HAVE_SUNDIALS], [test "$have_sundials" = yes])
AC_SUBST([SUNDIALS_CFLAGS])
AC_SUBST([SUNDIALS_LIBS])

dnl Only executables built with --mpi link it.
AC_ARG_WITH([mpi], [AS_HELP_STRING([--without-mpi], [leave out 'gest build --mpi'])])
have_mpi=no
for gest_package in mpi-c ompi-c mpich; do
  AS_IF([test "$with_mpi:$have_mpi" = :no || test "$with_mpi:$have_mpi" = yes:no],
        [PKG_CHECK_MODULES([MPI], [$gest_package], [have_mpi=yes], [:])])
done
AS_IF([test "$with_mpi:$have_mpi" = yes:no], [AC_MSG_ERROR([MPI was not found; install it, or set MPI_CFLAGS and MPI_LIBS])])
AS_IF([test "$have_mpi" = yes], [AC_DEFINE([HAVE_MPI], [1], ['gest build --mpi' is available.])])
AM_CONDITIONAL([HAVE_MPI], [test "$have_mpi" = yes])

AC_CONFIG_HEADERS([config.h])
AC_CONFIG_FILES([Makefile])
AC_OUTPUT
