// A hash table from strings to pointers, in the arena. A zeroed map is empty. Keys are not copied.
#ifndef MAP_H
#define MAP_H

#include <stddef.h>

typedef struct {
    struct MapSlot *slots;
    size_t count;
    size_t capacity;
} Map;

// NULL if the key is absent.
void *map_get(const Map *map, const char *key);
void map_put(Map *map, const char *key, const void *value);
// For keeping an object in a map by its address.
const char *address_key(const void *address);

#endif
