# One Makefile for the whole tree; each part keeps its own list beside its sources.
AM_CPPFLAGS = -include config.h -D_POSIX_C_SOURCE=200809L -I$(srcdir)/runtime -I$(srcdir)/runtime/include \
	-Igenerated
AM_CFLAGS = -std=c11 -Wall -Wextra $(WERROR) $(SANITIZER_FLAGS) -ffp-contract=off -fno-math-errno -pthread

BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST = LICENSE README.md bootstrap .clang-format

include runtime/local.am
include compiler/local.am
include tests/local.am
include tests/bench/local.am
include doc/local.am
include tests/fuzz/local.am
include tests/lint.am
include editors/local.am
