// How the other ranks come to have the leader's session. Each reads the command line and the data files for
// itself, is told what only the leader can know, and checks that they agree.
#ifndef GEST_MPI_JOB_H
#define GEST_MPI_JOB_H

#include "mpi/messages.h"

typedef struct {
    int argument_count;
    char **arguments;
    const gest_model *const *models;
    size_t model_count;
} gest_program;

// On the leader. Without a session it says that there is no more to do.
void gest_announce_job(const gest_program *program, const gest_session *session);

// On the others: waits for the leader, and fills in the session and the options. Returns false if there is
// no more to do.
bool gest_join_job(const gest_program *program, gest_session *session, gest_options *options);
void gest_leave_job(gest_session *session);

#endif
