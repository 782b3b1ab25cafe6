#include "checkpoint/archive.h"

#include <string.h>

void gest_insist(const gest_archive *archive, bool holds) {
    if (!holds && gest_is_reading(archive)) {
        gest_fail(&archive->run->context, GEST_NO_SITE,
                  "the checkpoint is damaged: its contents do not fit this model");
    }
}

void gest_transfer(gest_archive *archive, void *bytes, size_t size) {
    if (!gest_is_reading(archive)) {
        gest_buffer_add(archive->written, bytes, size);
    } else if (size > 0) {
        gest_insist(archive, size <= (size_t)(archive->end - archive->unread));
        memcpy(bytes, archive->unread, size);
        archive->unread += size;
    }
}

bool gest_transfer_flag(gest_archive *archive, bool value) {
    unsigned char byte = value;
    GEST_TRANSFER(archive, byte);
    return byte != 0;
}

uint64_t gest_transfer_below(gest_archive *archive, uint64_t value, uint64_t limit) {
    GEST_TRANSFER(archive, value);
    gest_insist(archive, value < limit);
    return value;
}

size_t gest_transfer_count(gest_archive *archive, size_t count, size_t least_size) {
    const size_t most = gest_is_reading(archive) ? (size_t)(archive->end - archive->unread) / least_size : 0;
    return (size_t)gest_transfer_below(archive, count, most + 1);
}

void gest_transfer_ring(gest_archive *archive, gest_ring *ring, size_t item_size,
                        gest_item_transfer *transfer) {
    const size_t count = gest_transfer_count(archive, gest_ring_count(ring), 1);
    ring->first = (size_t)gest_transfer_below(archive, ring->first, SIZE_MAX / 2);
    ring->end = gest_is_reading(archive) ? ring->first : ring->end;
    for (size_t number = ring->first; number < ring->first + count; number++) {
        if (gest_is_reading(archive)) {
            memset(gest_ring_add(&archive->run->context, ring, item_size, GEST_NO_SITE), 0, item_size);
        }
        transfer(archive, gest_ring_at(ring, number, item_size), item_size);
    }
}
