#include "support/set.h"

#include "support/arena.h"

#include <stdint.h>

typedef struct AddressSlot {
    const void *key;
    const void *value;
} Slot;

// Fibonacci hashing, since the low bits of addresses are all alike.
static Slot *find_slot(const AddressMap *map, const void *key) {
    size_t index = (size_t)((uintptr_t)key * 0x9E3779B97F4A7C15U >> 32) & (map->capacity - 1);
    while (map->slots[index].key != NULL && map->slots[index].key != key) {
        index = (index + 1) & (map->capacity - 1);
    }
    return &map->slots[index];
}

static void grow(AddressMap *map) {
    const AddressMap old = *map;
    map->capacity = old.capacity > 0 ? 2 * old.capacity : 8;
    map->slots = allocate(map->capacity * sizeof(Slot));
    for (size_t index = 0; index < old.capacity; index++) {
        if (old.slots[index].key != NULL) {
            *find_slot(map, old.slots[index].key) = old.slots[index];
        }
    }
}

void *address_get(const AddressMap *map, const void *key) {
    return map->count > 0 ? (void *)find_slot(map, key)->value : NULL;
}

void address_put(AddressMap *map, const void *key, const void *value) {
    if (2 * map->count >= map->capacity) {
        grow(map);
    }
    Slot *slot = find_slot(map, key);
    map->count += slot->key == NULL;
    *slot = (Slot){key, value};
}

bool set_add(Set *set, const void *member) {
    const size_t before = set->members.count;
    address_put(&set->members, member, member);
    return set->members.count > before;
}
