#include "support/arena.h"

#include <assert.h>
#include <setjmp.h>
#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK_SIZE = 1 << 18 };

typedef struct Chunk {
    struct Chunk *previous;
    size_t used;
    size_t size;
    alignas(max_align_t) unsigned char bytes[];
} Chunk;

// Of the innermost call of within_arena. Both are NULL outside any.
static _Thread_local Arena *current;
static _Thread_local jmp_buf *way_out;

bool within_arena(Arena *arena, Work *work, void *argument) {
    Arena *const outer = current;
    jmp_buf *const outer_way_out = way_out;
    volatile bool is_done = false;
    jmp_buf here;
    current = arena;
    way_out = &here;
    if (setjmp(here) == 0) {
        work(argument);
        is_done = true;
    }
    current = outer;
    way_out = outer_way_out;
    return is_done;
}

void run_out_of_memory(void) {
    longjmp(*way_out, 1);
}

void arena_release(Arena *arena) {
    while (arena->chunk != NULL) {
        Chunk *previous = arena->chunk->previous;
        free(arena->chunk);
        arena->chunk = previous;
    }
    arena->size = 0;
}

static bool add_chunk(Arena *arena, size_t needed) {
    const size_t allowed = (arena->limit > 0 ? arena->limit : PTRDIFF_MAX) - arena->size;
    const size_t size = needed > CHUNK_SIZE || allowed < CHUNK_SIZE ? needed : CHUNK_SIZE;
    Chunk *chunk = size <= allowed ? calloc(1, sizeof(Chunk) + size) : NULL;
    if (chunk != NULL) {
        *chunk = (Chunk){.previous = arena->chunk, .size = size};
        arena->chunk = chunk;
        arena->size += size;
    }
    return chunk != NULL;
}

static inline void *try_to_allocate(size_t size) {
    assert(current != NULL);
    size = (size + alignof(max_align_t) - 1) / alignof(max_align_t) * alignof(max_align_t);
    if ((current->chunk == NULL || current->chunk->size - current->chunk->used < size) &&
        !add_chunk(current, size)) {
        return NULL;
    }
    void *memory = current->chunk->bytes + current->chunk->used;
    current->chunk->used += size;
    return memory;
}

void *allocate(size_t size) {
    void *memory = try_to_allocate(size);
    if (memory == NULL) {
        run_out_of_memory();
    }
    return memory;
}

void *duplicate(const void *original, size_t size) {
    void *copy = allocate(size);
    return size > 0 ? memcpy(copy, original, size) : copy;
}

void *move_to_arena(void *block, size_t size) {
    void *copy = try_to_allocate(size);
    if (copy == NULL) {
        free(block);
        run_out_of_memory();
    }
    memcpy(copy, block, size);
    free(block);
    return copy;
}
