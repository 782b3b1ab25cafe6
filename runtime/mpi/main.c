// The `main` of a file built with --mpi. Rank 0, the leader, does all that an executable does alone, and
// calls on the other ranks whenever it has a batch of runs to make.
#include "gest/internal/hybrid/generated.h"
#include "mpi/dealer.h"
#include "mpi/job.h"
#include "mpi/station.h"

#include <stdio.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

typedef struct {
    gest_cluster cluster; // first, so that the whole can be found from it
    gest_program program;
    int rank;
    int rank_count;
    unsigned core_count;
    bool is_stopped; // the leader has left the others in the middle of a batch
    gest_station station;
} member;

// Until this rank has done its part, and the leader has also written everybody's.
static void attend(member *self, gest_session *session) {
    gest_dealer dealer;
    const bool leads = self->rank == GEST_LEADER;
    if (leads) {
        gest_dealer_open(&dealer, session, self->rank_count);
    }
    unsigned idle_turns = 0;
    while (!session->flags->stop && !(self->station.is_done && (!leads || gest_dealer_is_done(&dealer)))) {
        const bool has_worked = gest_station_attend(&self->station);
        if ((leads && gest_dealer_attend(&dealer)) || has_worked) {
            idle_turns = 0;
        } else {
            gest_nap(&idle_turns);
        }
    }
    self->is_stopped = session->flags->stop;
    if (leads) {
        gest_dealer_close(&dealer);
    }
}

static void add_up(void *counts, size_t size) {
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, counts, (int)(size / sizeof(uint64_t)), MPI_UINT64_T, MPI_SUM,
                   MPI_COMM_WORLD, &request);
    gest_await(&request);
}

static void take_part(member *self, gest_session *session) {
    const unsigned thread_count = gest_count_threads(session, self->core_count);
    uint64_t all_threads = thread_count;
    add_up(&all_threads, sizeof all_threads);
    gest_station_open(&self->station, session, thread_count, all_threads);
    attend(self, session);
    gest_station_close(&self->station);
    if (!self->is_stopped) {
        add_up(&session->work, sizeof session->work);
        session->thread_count = (unsigned)all_threads;
    }
}

static bool share_runs(gest_cluster *cluster, gest_session *session) {
    member *self = (member *)cluster;
    gest_announce_job(&self->program, session);
    take_part(self, session);
    return true;
}

// The launcher reads standard output through a terminal of its own. Both the C library and the kernel would
// pass each line on singly; the kernel does so even when it has been told to translate nothing.
static void write_in_blocks(void) {
    static char block[1 << 16];
    setvbuf(stdout, block, _IOFBF, sizeof block);
    struct termios terminal;
    if (tcgetattr(STDOUT_FILENO, &terminal) == 0 && terminal.c_oflag == OPOST) {
        terminal.c_oflag = 0;
        tcsetattr(STDOUT_FILENO, TCSANOW, &terminal);
    }
}

static int lead(member *self) {
    write_in_blocks();
    const gest_program *program = &self->program;
    const int status = gest_lead(program->argument_count, program->arguments, program->models,
                                 program->model_count, &self->cluster);
    fflush(stdout);
    // What stopped the leader may have been the death of a rank, so it cannot wait for them.
    if (self->is_stopped) {
        MPI_Abort(MPI_COMM_WORLD, GEST_EXIT_RUN_FAILED);
    }
    gest_announce_job(program, NULL);
    return status;
}

// A follower catches no signals: its death ends them all.
static int follow(member *self) {
    gest_flags flags = {0};
    gest_options options;
    gest_session session = {.flags = &flags};
    while (gest_join_job(&self->program, &session, &options)) {
        take_part(self, &session);
        gest_leave_job(&session);
        session = (gest_session){.flags = &flags};
    }
    return GEST_EXIT_DONE;
}

static unsigned count_ranks_on_this_machine(void) {
    MPI_Comm machine;
    int count = 1;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &count);
    MPI_Comm_free(&machine);
    return (unsigned)count;
}

// Without a launcher MPI would start a daemon of its own, which takes time and may not be installed.
static bool has_launcher(void) {
    static const char *const signs[] = {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "PMI_ID"};
    for (size_t index = 0; index < sizeof signs / sizeof *signs; index++) {
        if (getenv(signs[index]) != NULL) {
            return true;
        }
    }
    return false;
}

// Tasks that cannot reach each other would each make all the runs, and write over each other's results.
static int run_alone(const gest_program *program) {
    const char *task_count = getenv("SLURM_STEP_NUM_TASKS");
    if (task_count != NULL && strtol(task_count, NULL, 10) > 1) {
        gest_complain(program->arguments[0],
                      "srun started %s tasks without MPI; give it --mpi=pmix, or use mpirun", task_count);
        return GEST_EXIT_USAGE;
    }
    return gest_main(program->argument_count, program->arguments, program->models, program->model_count);
}

int gest_mpi_main(int argument_count, char **arguments, const gest_model *const *models, size_t model_count) {
    member self = {.cluster = {share_runs}, .program = {argument_count, arguments, models, model_count}};
    if (!has_launcher()) {
        return run_alone(&self.program);
    }
    int thread_support = MPI_THREAD_SINGLE;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &thread_support);
    if (thread_support < MPI_THREAD_FUNNELED) {
        gest_abandon(arguments[0], "this MPI library does not allow threads");
    }
    MPI_Comm_rank(MPI_COMM_WORLD, &self.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &self.rank_count);
    self.core_count = gest_count_cores(count_ranks_on_this_machine());
    const int status = self.rank == GEST_LEADER ? lead(&self) : follow(&self);
    MPI_Finalize();
    return status;
}
