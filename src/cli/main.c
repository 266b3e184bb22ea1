#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/dispatch.h"
#include "config.h"

static bool among_other_ranks(void)
{
    const char *ranks = getenv("OMPI_COMM_WORLD_SIZE");
    return ranks && strcmp(ranks, "1") != 0;
}

/* MPI lives in a second program, beside this one, so that a lone run never loads it. */
static int hand_over_to_mpi(char **argv)
{
#ifdef HAVE_MPI
    static const char suffix[] = "-mpi";
    char path[PATH_MAX + sizeof suffix] = "";
    ssize_t length = readlink("/proc/self/exe", path, PATH_MAX);
    if (length > 0) {
        memcpy(path + length, suffix, sizeof suffix);
        execv(path, argv);
    }
    execvp("crag-mpi", argv);
    fprintf(stderr, "crag: cannot start crag-mpi: %s\n", strerror(errno));
#else
    (void)argv;
    fputs("crag: this build lacks Open MPI; install libopenmpi-dev and configure again, or run "
          "without mpirun\n",
          stderr);
#endif
    return EXIT_FAILED;
}

int main(int argc, char **argv)
{
    return among_other_ranks() ? hand_over_to_mpi(argv) : dispatch(argc, argv, NULL);
}
