// C names for a model's names and types.
#include "emit/emitter.h"

#include <ctype.h>
#include <utf8proc.h>

// What generated code needs for itself, and what C and its headers define.
static bool is_reserved(const char *name) {
    static const char *const words =
        " auto break case char const continue default do double else enum extern float for goto if inline int"
        " long register restrict return short signed sizeof static struct switch typedef union unsigned void"
        " volatile while asm typeof bool true false alignas alignof constexpr nullptr static_assert"
        " thread_local linux unix i386 main offsetof math_errhandling fabs fma size_t int64_t"
        " run time state rate data work frame self launched element span cells jacobian is_clear bank alerts"
        " user watcher probes equations values slots residuals group ";
    for (Operation operation = 0; operation < OPERATION_COUNT; operation++) {
        if (operations[operation].c_real != NULL && same(operations[operation].c_real, name)) {
            return true;
        }
    }
    // Macros of the standard headers are in capitals, and none has fewer than three characters.
    const bool may_be_macro = strlen(name) >= 3 && isupper((unsigned char)name[0]) &&
                              (isupper((unsigned char)name[1]) || name[1] == '_');
    return may_be_macro || strncmp(name, "gest_", strlen("gest_")) == 0 ||
           strstr(words, format(" %s ", name)) != NULL;
}

static const char *spelled_out(utf8proc_int32_t character) {
    static const char *const greek[] = {"alpha",   "beta", "gamma", "delta",  "epsilon", "zeta", "eta",
                                        "theta",   "iota", "kappa", "lambda", "mu",      "nu",   "xi",
                                        "omicron", "pi",   "rho",   "sigma",  "sigma",   "tau",  "upsilon",
                                        "phi",     "chi",  "psi",   "omega"};
    const utf8proc_int32_t place = utf8proc_tolower(character) - 0x3B1;
    if (place >= 0 && (size_t)place < COUNT_OF(greek)) {
        return greek[place];
    }
    // A letter with an accent is written without it.
    utf8proc_int32_t parts[4] = {0};
    utf8proc_decompose_char(character, parts, COUNT_OF(parts), UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, NULL);
    return parts[0] > 0 && parts[0] < 0x80 && isalnum(parts[0]) ? format("%c", parts[0])
           : character == 0xDF                                  ? "ss"
                                                                : format("u%04X", character);
}

const char *c_spelling(const char *name) {
    Text spelling = {0};
    while (*name != '\0') {
        utf8proc_int32_t character = '_';
        const utf8proc_ssize_t length = utf8proc_iterate((const utf8proc_uint8_t *)name, -1, &character);
        text_add(&spelling, character >= 0x80                     ? spelled_out(character)
                            : character > 0 && isalnum(character) ? format("%c", character)
                                                                  : "_");
        name += length > 0 ? length : 1;
    }
    const char *plain = text_string(&spelling);
    return !isalpha((unsigned char)plain[0]) ? format("v%s", plain)
           : is_reserved(plain)              ? format("%s_", plain)
                                             : plain;
}

const char *unique_name(Map *taken, const Map *also_taken, const char *wish) {
    size_t *clashes = map_get(taken, wish);
    if (clashes != NULL) {
        return unique_name(taken, also_taken, format("%s_%zu", wish, ++*clashes + 1));
    }
    map_put(taken, wish, allocate(sizeof *clashes));
    return also_taken != NULL && map_get(also_taken, wish) != NULL ? unique_name(taken, also_taken, wish)
                                                                   : wish;
}

// The prefix keeps these apart from all that the headers declare.
const char *global_name(Unit *unit, const char *wish) {
    return unique_name(&unit->file->global_names, NULL, format("%s%s", unit->prefix, wish));
}

const char *c_name(const Unit *unit, const void *object) {
    return object != NULL ? address_get(&unit->names, object) : "NULL";
}

typedef struct {
    const char *name;
    const char *value_names;
    Strings enumerators;
} TypeNames;

static const char *type_global(File *file, const Type *type, const char *part) {
    return unique_name(&file->global_names, NULL, c_spelling(format("%s_%s", type->name, part)));
}

const char *c_field(const Type *record, int field) {
    const char *name = record->names.items[field];
    return same(c_spelling(name), name) && name[strlen(name) - 1] != '_'
               ? name
               : format("%s_%d_", c_spelling(name), field);
}

static void declare_record(File *file, const Type *type, TypeNames *names) {
    Strings fields = {0};
    for (size_t field = 0; field < type->fields.count; field++) {
        PUSH(fields, format("%s %s;", c_type(file, type->fields.items[field]), c_field(type, (int)field)));
    }
    names->name = type_global(file, type, "record");
    write_open(&file->types, "typedef struct");
    EACH (field, fields) {
        write_line(&file->types, "%s", field);
    }
    write_close(&file->types, format(" %s;\n", names->name));
}

static TypeNames *names_of(File *file, const Type *type) {
    TypeNames *names = address_get(&file->type_names, type);
    if (names != NULL) {
        return names;
    }
    names = NEW(TypeNames, .name = "int");
    address_put(&file->type_names, type, names);
    if (type->kind == TYPE_RECORD) {
        declare_record(file, type, names);
    } else if (type->kind == TYPE_ENUMERATION) {
        EACH (value, type->names) {
            PUSH(names->enumerators, type_global(file, type, value));
        }
        write_list(&file->types, "enum", names->enumerators, ";\n");
    }
    return names;
}

const char *c_type(File *file, const Type *type) {
    static const char *const plain[] = {[TYPE_REAL] = "double",
                                        [TYPE_INTEGER] = "int64_t",
                                        [TYPE_BOOLEAN] = "bool",
                                        [TYPE_HANDLE] = "gest_handle"};
    return plain[type->kind] != NULL ? plain[type->kind] : names_of(file, type)->name;
}

const char *c_enumerator(File *file, const Type *type, int64_t value) {
    return names_of(file, type)->enumerators.items[value];
}

const char *c_value_names(File *file, const Type *type) {
    if (type->kind != TYPE_ENUMERATION && type->kind != TYPE_BOOLEAN) {
        return "NULL";
    }
    TypeNames *names = names_of(file, type);
    if (names->value_names == NULL) {
        Strings literals = {0};
        EACH (value, type->names) {
            PUSH(literals, c_string(value));
        }
        PUSH(literals, "NULL");
        names->value_names = type_global(file, type, "names");
        write_list(&file->types, format("static const char *const %s[] =", names->value_names), literals,
                   ";\n");
    }
    return names->value_names;
}

int site_number(Unit *unit, Span span, const char *subject) {
    span = span.source != NULL ? span : unit->code->system->span;
    const Position position = span_position(span);
    const char *row = format("{%s, %d, %d, %s},", c_string(span.source->path), position.line, position.column,
                             c_string(subject));
    int *number = map_get(&unit->site_numbers, row);
    if (number == NULL) {
        number = NEW(int, (int)unit->site_count++);
        map_put(&unit->site_numbers, row, number);
        write_line(&unit->sites, "[%d] = %s", *number, row);
    }
    return *number;
}
