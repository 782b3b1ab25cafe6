// `gest run --verify`: makes an experiment's runs again, tighter and by another method, and says on standard
// error how far the results agree. It writes only in the temporary folder.
#ifndef VERIFY_H
#define VERIFY_H

#include "experiment/options.h"
#include "native/native.h"

typedef struct {
    const Program *program;
    const Code *code;
    const gest_options *options;
    Strings arguments; // for an executable; none names a file to write, or sets a pace
} Verification;

// First runs the code's executable with the user's own arguments. Returns the status of that run.
int run_and_verify(const char *executable, Strings arguments, Verification verification);

#endif
