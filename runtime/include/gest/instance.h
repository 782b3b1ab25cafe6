// A model that another program steers. The functions of a library made by `gest build --library` are typed
// covers for these, and doc/embedding.md states what they promise. Instances share nothing that changes.
#ifndef GEST_INSTANCE_H
#define GEST_INSTANCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct gest_model gest_model;
typedef struct gest_instance gest_instance;

// The library's one model, which generated code defines.
extern const gest_model *const gest_embedded_model;

// Returns NULL when memory runs out. Every other function takes that, and fails.
gest_instance *gest_instance_create(const gest_model *model);
void gest_instance_destroy(gest_instance *instance);

double gest_instance_time(gest_instance *instance);
bool gest_instance_has_ended(gest_instance *instance);
const char *gest_instance_error(const gest_instance *instance);

// Each returns false after leaving a message.
bool gest_instance_seed(gest_instance *instance, uint64_t seed);
bool gest_instance_advance(gest_instance *instance, double time);
bool gest_instance_save(gest_instance *instance, const char *path);
bool gest_instance_restore(gest_instance *instance, const char *path);

// `values` holds all the elements, each a double, an int64_t, a bool or an int of `size` bytes.
bool gest_instance_set(gest_instance *instance, size_t variable, const void *values, size_t size);
bool gest_instance_get(gest_instance *instance, size_t variable, void *values, size_t size);
// A column of what the model observes.
bool gest_instance_read(gest_instance *instance, size_t column, void *values, size_t size);

#endif
