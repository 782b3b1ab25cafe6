// One description of a run's contents serves to write and to read it, so the two cannot drift apart.
#ifndef GEST_ARCHIVE_H
#define GEST_ARCHIVE_H

#include "gest/internal/hybrid/run.h"
#include "io/buffer.h"

typedef struct {
    gest_run *run;
    uint64_t version;     // of the format
    gest_buffer *written; // NULL when reading
    const char *unread;
    const char *end;
} gest_archive;

static inline bool gest_is_reading(const gest_archive *archive) {
    return archive->written == NULL;
}

// Fails the run unless what has been read makes sense.
void gest_insist(const gest_archive *archive, bool holds);

void gest_transfer(gest_archive *archive, void *bytes, size_t size);
#define GEST_TRANSFER(archive, field) gest_transfer(archive, &(field), sizeof(field))

// Each returns the value, written or read.
bool gest_transfer_flag(gest_archive *archive, bool value);
uint64_t gest_transfer_below(gest_archive *archive, uint64_t value, uint64_t limit);
// Of things that each take at least `least_size` bytes further on in the file.
size_t gest_transfer_count(gest_archive *archive, size_t count, size_t least_size);

typedef void gest_item_transfer(gest_archive *archive, void *item, size_t size);
void gest_transfer_ring(gest_archive *archive, gest_ring *ring, size_t item_size,
                        gest_item_transfer *transfer);

// contents.c and kernel_contents.c
void gest_transfer_run(gest_archive *archive);
void gest_transfer_kernel(gest_archive *archive);

#endif
