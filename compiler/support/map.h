// A hash table from strings to pointers, in the arena. A zeroed map is empty. Keys are not copied.
#ifndef MAP_H
#define MAP_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    struct MapSlot *slots;
    size_t count;
    size_t capacity;
} Map;

// NULL if the key is absent.
void *map_get(const Map *map, const char *key);
// Returns whether the key is new.
bool map_put(Map *map, const char *key, const void *value);

#endif
