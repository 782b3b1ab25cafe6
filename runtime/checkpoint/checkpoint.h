// Saves a run, and takes it up again. doc/checkpoints.md describes the file.
#ifndef GEST_CHECKPOINT_H
#define GEST_CHECKPOINT_H

#include "gest/internal/hybrid/run.h"

typedef struct gest_checkpoint gest_checkpoint;

// The caller's own plain data, which travels with the run.
typedef struct {
    void *bytes;
    size_t size;
} gest_luggage;

// Fails the run if the file cannot be written; an earlier file is then left as it was.
bool gest_run_save(gest_run *run, const char *path, gest_luggage luggage);

// Returns NULL, and the reason, unless the file is whole and was saved from this model.
gest_checkpoint *gest_checkpoint_read(const char *path, const gest_model *model,
                                      char reason[GEST_MESSAGE_SIZE]);
// The same for bytes in memory.
gest_checkpoint *gest_checkpoint_parse(const void *bytes, size_t size, const gest_model *model,
                                       char reason[GEST_MESSAGE_SIZE]);
void gest_checkpoint_free(gest_checkpoint *checkpoint);

// A run that resumes it then draws other numbers from there on, unless this is the seed that it had.
void gest_checkpoint_reseed(gest_checkpoint *checkpoint, uint64_t seed);

// In place of gest_run_start. The run's settings are added to those that it was saved with. What a new
// setting names takes its value now, and so does any parameter whose initial value has become another.
bool gest_run_resume(gest_run *run, const gest_checkpoint *checkpoint, gest_luggage luggage);

#endif
