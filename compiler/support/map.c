// The one hash table behind map.h and set.h.
#include "support/map.h"

#include "support/set.h"
#include "support/text.h"

#include <stdint.h>
#include <xxhash.h>

typedef struct MapSlot {
    const void *key;
    const void *value;
} Slot;

// The slot that holds a key, or else the empty one in which it belongs.
typedef Slot *Finder(const Map *map, const void *key);

static Slot *find_by_text(const Map *map, const void *key) {
    size_t index = XXH3_64bits(key, strlen(key)) & (map->capacity - 1);
    while (map->slots[index].key != NULL && !same(map->slots[index].key, key)) {
        index = (index + 1) & (map->capacity - 1);
    }
    return &map->slots[index];
}

// Fibonacci hashing, since the low bits of addresses are all alike.
static Slot *find_by_address(const Map *map, const void *key) {
    size_t index = (size_t)((uintptr_t)key * 0x9E3779B97F4A7C15U >> 32) & (map->capacity - 1);
    while (map->slots[index].key != NULL && map->slots[index].key != key) {
        index = (index + 1) & (map->capacity - 1);
    }
    return &map->slots[index];
}

static void grow(Map *map, Finder *find) {
    const Map old = *map;
    map->capacity = old.capacity > 0 ? 2 * old.capacity : 8;
    map->slots = allocate(map->capacity * sizeof(Slot));
    for (size_t index = 0; index < old.capacity; index++) {
        if (old.slots[index].key != NULL) {
            *find(map, old.slots[index].key) = old.slots[index];
        }
    }
}

// Returns whether the key is new.
static inline bool put(Map *map, Finder *find, Slot entry) {
    if (2 * map->count >= map->capacity) {
        grow(map, find);
    }
    Slot *slot = find(map, entry.key);
    const bool is_new = slot->key == NULL;
    map->count += is_new;
    *slot = entry;
    return is_new;
}

void *map_get(const Map *map, const char *key) {
    return map->count > 0 ? (void *)find_by_text(map, key)->value : NULL;
}

bool map_put(Map *map, const char *key, const void *value) {
    return put(map, find_by_text, (Slot){key, value});
}

void *address_get(const AddressMap *map, const void *key) {
    return map->table.count > 0 ? (void *)find_by_address(&map->table, key)->value : NULL;
}

bool address_put(AddressMap *map, const void *key, const void *value) {
    return put(&map->table, find_by_address, (Slot){key, value});
}
