// Memory that is released all at once, since the parts of a compilation refer to each other freely.
//
// Work runs within an arena, and all that it allocates is there. It may read what another arena holds, but
// must not change it: a vector, a map or a text that grew would move into this arena, and be lost with it. To
// keep a result for longer, copy it within the arena that is to keep it.
#ifndef ARENA_H
#define ARENA_H

#include <stdbool.h>
#include <stddef.h>

// A zeroed arena is empty, and takes as much as the machine gives.
typedef struct {
    struct Chunk *chunk; // the latest
    size_t size;         // of all its chunks
    size_t limit;        // on that size, or 0
} Arena;

typedef void Work(void *argument);

// Makes the arena this thread's current one for the length of the work. If memory runs out, the work is cut
// short at that allocation and false is returned, so it must hold no other resource while it allocates.
bool within_arena(Arena *arena, Work *work, void *argument);
// Cuts the current work short, as a failed allocation does.
_Noreturn void run_out_of_memory(void);
// Leaves it empty, to be used again.
void arena_release(Arena *arena);

// Zeroed memory in the current arena.
void *allocate(size_t size);
void *duplicate(const void *original, size_t size);
// The same for a block from malloc, which is freed even if there is no room for the copy.
void *move_to_arena(void *block, size_t size);

// A copy in the arena of a compound literal: NEW(Point, .x = 1).
#define NEW(Type, ...) ((Type *)duplicate(&(Type){__VA_ARGS__}, sizeof(Type)))

#endif
