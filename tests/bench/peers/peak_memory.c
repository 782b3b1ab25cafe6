// Runs a command and says how much memory it took. A child's peak starts at its parent's size, so the
// parent has to be small, which Python is not.
#include "peer.h"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

int main(int count, char **arguments) {
    require(count > 1, "usage: peak_memory COMMAND...");
    const pid_t child = fork();
    require(child >= 0, "cannot fork");
    if (child == 0) {
        execvp(arguments[1], arguments + 1);
        perror(arguments[1]);
        return EXIT_FAILURE;
    }
    int status = 0;
    struct rusage usage;
    require(waitpid(child, &status, 0) == child, "cannot wait for the command");
    require(getrusage(RUSAGE_CHILDREN, &usage) == 0, "cannot learn what the command used");
    fprintf(stderr, "bytes: %ld\n", usage.ru_maxrss * 1024);
    return WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_FAILURE;
}
