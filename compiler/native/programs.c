// Starts other programs and waits for them. If gest is told to end meanwhile, so is the program, and the
// temporary folder goes first.
#include "native/native.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { FIRST_SIGNAL_STATUS = 128 };

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP};

// A signal handler can reach nothing else.
static volatile sig_atomic_t child;
static volatile sig_atomic_t pending_signal;

static void pass_on(int number) {
    pending_signal = number;
    if (child > 0) {
        kill(child, number);
    }
}

// A signal that is ignored, or that the shell handles itself, is left as it is.
static void replace_handler(void (*present)(int), void (*successor)(int)) {
    for (size_t index = 0; index < COUNT_OF(ending_signals); index++) {
        struct sigaction action;
        if (sigaction(ending_signals[index], NULL, &action) == 0 && action.sa_handler == present) {
            action.sa_handler = successor;
            sigaction(ending_signals[index], &action, NULL);
        }
    }
}

typedef struct {
    const char *path; // NULL to leave both streams as they are
    bool drops_output;
} Log;

// Returns 0, or else an errno.
static int start(const char *program, Strings command, Log log, pid_t *started) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (log.path != NULL) {
        posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, log.path, O_WRONLY | O_CREAT | O_TRUNC,
                                         0600);
        posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    }
    if (log.drops_output) {
        posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    }
    PUSH(command, NULL);
    const int error = posix_spawnp(started, program, &actions, NULL, (char *const *)command.items, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

// Likewise.
static int await(pid_t started, int *status) {
    child = started;
    if (pending_signal != 0) {
        kill(started, pending_signal);
    }
    int error = EINTR;
    while (error == EINTR) {
        error = waitpid(started, status, 0) < 0 ? errno : 0;
    }
    child = 0;
    return error;
}

static int start_and_await(const char *program, Strings command, Log log) {
    pid_t started = 0;
    int status = 0;
    replace_handler(SIG_DFL, pass_on);
    int error = start(program, command, log, &started);
    error = error == 0 ? await(started, &status) : error;
    replace_handler(pass_on, SIG_DFL);
    if (pending_signal != 0) {
        remove_temporary_folder();
        raise(pending_signal);
    }
    errno = error;
    if (error != 0) {
        return -1;
    }
    return WIFEXITED(status) ? WEXITSTATUS(status) : FIRST_SIGNAL_STATUS + WTERMSIG(status);
}

int run_program(Strings command, const char *log_path) {
    return start_and_await(command.items[0], command, (Log){.path = log_path});
}

int run_unseen(Strings command, const char *log_path) {
    return start_and_await(command.items[0], command, (Log){.path = log_path, .drops_output = true});
}

int run_as(const char *name, Strings command) {
    const char *program = command.items[0];
    command.items[0] = name;
    return start_and_await(program, command, (Log){0});
}
