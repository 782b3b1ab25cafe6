#include "system/type.h"

static const char *truth_values[] = {"false", "true"};

const Type error_type = {.kind = TYPE_ERROR, .name = "unknown"};
const Type real_type = {.kind = TYPE_REAL, .name = "real"};
const Type integer_type = {.kind = TYPE_INTEGER, .name = "integer"};
const Type boolean_type = {.kind = TYPE_BOOLEAN, .name = "boolean", .names = {truth_values, 2, 2}};
const Type handle_type = {.kind = TYPE_HANDLE, .name = "handle"};

int type_find_name(const Type *type, const char *name) {
    return find_string(type->names, name);
}

const char *type_in_prose(const Type *type) {
    switch (type->kind) {
    case TYPE_REAL:
        return "a number";
    case TYPE_INTEGER:
        return "an integer";
    case TYPE_BOOLEAN:
        return "a condition (true or false)";
    case TYPE_HANDLE:
        return "a handle";
    default:
        return format("a value of type %s", type->name);
    }
}
