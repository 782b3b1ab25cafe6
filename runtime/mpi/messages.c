#include "mpi/messages.h"

#include <stdlib.h>
#include <time.h>

// Waking costs tens of microseconds, so even the shortest nap must be long to leave nearly all of the core to
// the runs.
enum { SHORTEST_NAP_NANOSECONDS = 250000, MOST_DOUBLINGS = 3 };

bool gest_has_arrived(MPI_Request *request) {
    int is_complete = 0;
    MPI_Test(request, &is_complete, MPI_STATUS_IGNORE);
    return is_complete;
}

void gest_nap(unsigned *idle_turns) {
    nanosleep(&(struct timespec){.tv_nsec = (long)SHORTEST_NAP_NANOSECONDS << *idle_turns}, NULL);
    *idle_turns += *idle_turns < MOST_DOUBLINGS;
}

void gest_await(MPI_Request *request) {
    unsigned idle_turns = 0;
    while (!gest_has_arrived(request)) {
        gest_nap(&idle_turns);
    }
}

void gest_abandon(const char *program, const char *reason) {
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    gest_complain(program, "rank %d: %s", rank, reason);
    MPI_Abort(MPI_COMM_WORLD, GEST_EXIT_RUN_FAILED);
    _Exit(GEST_EXIT_RUN_FAILED);
}
