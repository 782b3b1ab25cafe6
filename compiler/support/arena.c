#include "support/arena.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK_SIZE = 1 << 18 };

typedef struct Chunk {
    struct Chunk *previous;
    size_t used;
    size_t size;
    alignas(max_align_t) unsigned char bytes[];
} Chunk;

static Chunk *current;

static void add_chunk(size_t size) {
    Chunk *chunk = calloc(1, sizeof(Chunk) + size);
    if (chunk == NULL) {
        fputs("gest: error: out of memory; the model is too large for this machine\n", stderr);
        exit(EXIT_FAILURE);
    }
    chunk->previous = current;
    chunk->size = size;
    current = chunk;
}

void *allocate(size_t size) {
    size = (size + alignof(max_align_t) - 1) / alignof(max_align_t) * alignof(max_align_t);
    if (current == NULL || current->size - current->used < size) {
        add_chunk(size > CHUNK_SIZE ? size : CHUNK_SIZE);
    }
    void *memory = current->bytes + current->used;
    current->used += size;
    return memory;
}

void *duplicate(const void *original, size_t size) {
    void *copy = allocate(size);
    return size > 0 ? memcpy(copy, original, size) : copy;
}

void arena_release(void) {
    while (current != NULL) {
        Chunk *previous = current->previous;
        free(current);
        current = previous;
    }
}
