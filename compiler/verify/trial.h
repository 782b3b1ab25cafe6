// Runs a version of the experiment out of sight, and gathers what it gives.
#ifndef TRIAL_H
#define TRIAL_H

#include "verify/sheet.h"
#include "verify/verify.h"

typedef struct {
    const char *failure; // what it said first, or NULL if all went well
    Sheet sheets[GEST_TABLE_COUNT];
    bool was_stiff; // a stiff method took some of its steps
    uint64_t events;
} Trial;

Trial make_trial(const Verification *verification, Code *code);

#endif
