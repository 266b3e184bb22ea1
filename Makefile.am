# Each file in make/ adds one area's sources, tests and pages to the lists below.

ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/include -I$(srcdir)/src $(DEPS_CFLAGS) $(ODE_CFLAGS)
# Without contraction every instruction set rounds alike. The other two flags let loops with
# sqrt and comparisons vectorise, and change no value.
AM_CFLAGS = -std=c11 $(OPENMP_CFLAGS) -ffp-contract=off -fno-math-errno -fno-trapping-math \
	-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wformat=2 -Wvla \
	-Wstrict-prototypes -Wmissing-prototypes -Wundef -Wwrite-strings

# The command and the unit tests link all of the code; libcrag exports its public part.
noinst_LTLIBRARIES = libinternal.la libcommands.la
libinternal_la_SOURCES =
libinternal_la_LIBADD = $(DEPS_LIBS) $(ODE_LIBS) -lm
libcommands_la_SOURCES =

lib_LTLIBRARIES = libcrag.la
libcrag_la_SOURCES =
libcrag_la_LIBADD = libinternal.la
libcrag_la_LDFLAGS = -version-info 1:0:0 -export-symbols-regex '^crag_' -no-undefined
pkginclude_HEADERS = include/crag/crag.h

# Made at install time, when the prefix is final.
install-data-local:
	$(MKDIR_P) '$(DESTDIR)$(pkgconfigdir)'
	sed -e 's|[@]libdir@|$(libdir)|' -e 's|[@]includedir@|$(includedir)|' \
		-e 's|[@]VERSION@|$(VERSION)|' $(srcdir)/crag.pc.in >'$(DESTDIR)$(pkgconfigdir)/crag.pc'
	chmod 644 '$(DESTDIR)$(pkgconfigdir)/crag.pc'

uninstall-local:
	rm -f '$(DESTDIR)$(pkgconfigdir)/crag.pc'

bin_PROGRAMS = crag
crag_SOURCES = src/cli/main.c
crag_LDADD = libcommands.la libinternal.la

if HAVE_MPI
bin_PROGRAMS += crag-mpi
crag_mpi_SOURCES = src/cli/main_mpi.c
crag_mpi_CPPFLAGS = $(AM_CPPFLAGS) $(MPI_CFLAGS)
crag_mpi_LDADD = $(crag_LDADD) $(MPI_LIBS)
endif

dist_man_MANS =
EXTRA_DIST = bootstrap crag.pc.in .clang-format .clang-tidy docs samples tests/cli tests/bench tests/unit/tap.sh
EXTRA_PROGRAMS =
CLEANFILES = $(EXTRA_PROGRAMS)

check_LTLIBRARIES = libtestsupport.la
libtestsupport_la_SOURCES =
check_PROGRAMS = $(unit_tests)
unit_tests =
cli_tests =
LDADD = libtestsupport.la libcommands.la libinternal.la $(CMOCKA_LIBS)

TESTS = $(unit_tests) $(cli_tests)
TEST_EXTENSIONS = .sh
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh
LOG_COMPILER = bash $(srcdir)/tests/unit/tap.sh
SH_LOG_DRIVER = $(LOG_DRIVER)
SH_LOG_COMPILER = bash
# Tests run side by side, so idle threads must not spin.
AM_TESTS_ENVIRONMENT = export OMP_WAIT_POLICY=passive \
	CRAG_BUILD='$(abs_builddir)' CRAG_WITH_MPI=$(with_mpi) CRAG_WITH_ODE=$(with_ode);

# Timings are only worth having on an idle machine. ROWS picks some; see tests/bench/speed.sh.
bench: all
	PATH='$(abs_builddir)':"$$PATH" bash $(srcdir)/tests/bench/speed.sh $(ROWS)
.PHONY: bench

include make/core.am
include make/io.am
include make/synth.am
include make/holder.am
include make/dimension.am
include make/scaling.am
include make/models.am
include make/vehicle.am
include make/report.am
include make/manual.am
