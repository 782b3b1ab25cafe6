// The types of single values. Two types are the same only if they are the same object.
#ifndef TYPE_H
#define TYPE_H

#include "support/text.h"

typedef enum {
    TYPE_ERROR, // of something already reported; it fits everywhere, so that no further error follows
    TYPE_REAL,
    TYPE_INTEGER,
    TYPE_BOOLEAN,
    TYPE_ENUMERATION,
    TYPE_RECORD,
    TYPE_HANDLE,
} TypeKind;

typedef struct Type {
    TypeKind kind;
    const char *name;
    Strings names; // an enumeration's values, or a record's fields
    VECTOR(const struct Type *) fields;
} Type;

extern const Type error_type, real_type, integer_type, boolean_type, handle_type;

static inline bool is_number_type(const Type *type) {
    return type == &real_type || type == &integer_type;
}

// Whether a value is one number or one name, as a cell of a table is.
static inline bool is_plain_type(const Type *type) {
    return type->kind != TYPE_RECORD && type->kind != TYPE_HANDLE;
}

// The place of a value or a field, or -1.
int type_find_name(const Type *type, const char *name);

// "a number", "a value of type Mood"
const char *type_in_prose(const Type *type);

#endif
