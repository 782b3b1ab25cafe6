#include "support/map.h"

#include "support/arena.h"
#include "support/text.h"

#include <string.h>
#include <xxhash.h>

typedef struct MapSlot {
    const char *key;
    const void *value;
} Slot;

static Slot *find_slot(const Map *map, const char *key) {
    size_t index = XXH3_64bits(key, strlen(key)) & (map->capacity - 1);
    while (map->slots[index].key != NULL && strcmp(map->slots[index].key, key) != 0) {
        index = (index + 1) & (map->capacity - 1);
    }
    return &map->slots[index];
}

static void grow(Map *map) {
    const Map old = *map;
    map->capacity = old.capacity > 0 ? 2 * old.capacity : 8;
    map->slots = allocate(map->capacity * sizeof(Slot));
    for (size_t index = 0; index < old.capacity; index++) {
        if (old.slots[index].key != NULL) {
            *find_slot(map, old.slots[index].key) = old.slots[index];
        }
    }
}

void *map_get(const Map *map, const char *key) {
    return map->count > 0 ? (void *)find_slot(map, key)->value : NULL;
}

void map_put(Map *map, const char *key, const void *value) {
    if (2 * map->count >= map->capacity) {
        grow(map);
    }
    Slot *slot = find_slot(map, key);
    map->count += slot->key == NULL;
    *slot = (Slot){key, value};
}

const char *address_key(const void *address) {
    return format("%p", address);
}
