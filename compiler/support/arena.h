// The compiler's one arena. Nothing is freed singly: a compilation is short, and its parts refer to each
// other freely. Running out of memory ends the process with a message.
#ifndef ARENA_H
#define ARENA_H

#include <stddef.h>

// Zeroed memory.
void *allocate(size_t size);
void *duplicate(const void *original, size_t size);

// Frees everything, for a process that compiles again and again.
void arena_release(void);

// A copy in the arena of a compound literal: NEW(Point, .x = 1).
#define NEW(Type, ...) ((Type *)duplicate(&(Type){__VA_ARGS__}, sizeof(Type)))

#endif
