// The experiment's own run is left exactly as it is, so it is made once more here to learn its tables.
#include "verify/verify.h"

#include "io/paths.h"
#include "verify/agreement.h"
#include "verify/versions.h"

#include <errno.h>
#include <sys/stat.h>

static void announce(const Code *second) {
    const char *method = second->state_count == 0           ? ""
                         : second->nonstiff != STEPPER_NONE ? " by 'method auto'"
                         : second->stiff == STEPPER_BDF     ? " by BDF"
                                                            : " by Rodas5P";
    fprintf(stderr, "gest: running again%s at a tolerance of %g\n", method,
            second->system->plan.relative_tolerance);
}

static void mention_failures(const Trial trials[2]) {
    if (trials[1].failure != NULL) {
        fprintf(stderr, "gest: warning: the second run fails%s; only what both gave is compared\n  %s\n",
                trials[0].failure != NULL ? " too" : "", trials[1].failure);
    } else if (trials[0].failure != NULL) {
        fputs(
            "gest: warning: the second run does not fail as the first did; only what both gave is compared\n",
            stderr);
    }
}

static void give_verdict(const Verification *verification, const Trial trials[2]) {
    const Plan *plan = &verification->code->system->plan;
    const Agreement agreement = find_agreement(plan, trials);
    print_agreement(&agreement);
    if (verification->options->resume != NULL) {
        fputs("gest: both runs go on from the checkpoint, so what came before it is not verified\n", stderr);
    }
    mention_failures(trials);
    if (warn_of_disagreement(&agreement, trials[0].failure != NULL || trials[1].failure != NULL)) {
        fprintf(stderr,
                "  help: try %s. If the runs never agree, the model may be chaotic, or the value may be 0 or "
                "at a jump\n",
                has_fixed_step(plan->method) ? "a shorter step" : "a tighter 'tolerance'");
    }
}

static void verify(const Verification *verification, bool has_failed) {
    if (!verification->code->flows) {
        fputs("gest: there is nothing to verify: no value changes continuously, so no tolerance applies\n",
              stderr);
        return;
    }
    Code *first = first_version(verification->code, verification->options);
    Trial trials[2] = {make_trial(verification, first)};
    Code *aligned = version_with_fixed_times(first, &trials[0]);
    if (aligned != first) {
        trials[0] = make_trial(verification, aligned);
    }
    if (trials[0].failure != NULL && !has_failed) {
        fprintf(stderr, "gest: warning: nothing is verified, since the run could not be repeated\n  %s\n",
                trials[0].failure);
        return;
    }
    Code *second = second_version(aligned, &trials[0]);
    announce(second);
    trials[1] = make_trial(verification, second);
    give_verdict(verification, trials);
}

// The run may save over the checkpoint that it resumes from, so the others start from a copy. One that is
// missing is left for the run to complain of.
static bool copy_checkpoint(const char *path, Strings *arguments) {
    struct stat status;
    if (path == NULL || stat(path, &status) != 0) {
        return true;
    }
    if (!S_ISREG(status.st_mode)) {
        return gest_complain("gest", "--verify reads '%s' more than once, so it must be a file", path);
    }
    if (temporary_folder() == NULL) {
        return false;
    }
    const char *copy = format("%s/checkpoint", temporary_folder());
    PUSH(*arguments, format("--resume=%s", copy));
    return gest_write_file(copy, read_whole(path), (size_t)status.st_size) ||
           gest_complain("gest", "cannot copy '%s' for --verify: %s", path, strerror(errno));
}

int run_and_verify(const char *executable, Strings arguments, Verification verification) {
    if (!copy_checkpoint(verification.options->resume, &verification.arguments)) {
        return GEST_EXIT_RUN_FAILED;
    }
    Strings command = {0};
    PUSH(command, executable);
    PUSH_ALL(command, arguments);
    const int status = run_as("gest", command);
    if (status < 0) {
        gest_complain("gest", "cannot start the compiled model '%s': %s", executable, strerror(errno));
        return GEST_EXIT_RUN_FAILED;
    }
    if (status == GEST_EXIT_DONE || status == GEST_EXIT_RUN_FAILED) {
        verify(&verification, status != GEST_EXIT_DONE);
    }
    return status;
}
