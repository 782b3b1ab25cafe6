// Sets of objects, and hash tables whose keys are objects, by address and in the arena. Zeroed ones are
// empty. Neither can be listed, so no result depends on where an object happens to lie.
#ifndef SET_H
#define SET_H

#include "support/map.h"

typedef struct {
    Map table;
} AddressMap;

// NULL if the key is absent.
void *address_get(const AddressMap *map, const void *key);
// Returns whether the key is new.
bool address_put(AddressMap *map, const void *key, const void *value);

typedef struct {
    AddressMap members;
} Set;

static inline bool set_has(const Set *set, const void *member) {
    return address_get(&set->members, member) != NULL;
}

// Returns whether it is new.
static inline bool set_add(Set *set, const void *member) {
    return address_put(&set->members, member, member);
}

#endif
