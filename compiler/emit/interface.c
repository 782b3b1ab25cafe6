// The interface of a library: a header, and the thin functions that stand between it and gest/instance.h.
// They are a file apart from the model's, so its names cannot collide with theirs.
#include "emit/emitter.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    const char *prefix;
    Map taken; // C names
    Map stems; // of accessors, by the name in the model
    AddressMap type_names;
    Writer types;
    Writer declarations;
    Writer definitions;
} Drafter;

// What one function sets or reads.
typedef struct {
    const char *shape;
    const Type *type;
    size_t number; // of its variable or its column
} Subject;

// Behind a prefix no name is reserved, so the underscore that c_spelling gives to such a name can go.
static const char *bare_spelling(const char *name) {
    const char *spelling = c_spelling(format("x%s", name)) + 1;
    size_t length = strlen(spelling);
    while (length > 1 && spelling[length - 1] == '_') {
        length--;
    }
    return substring(spelling, length);
}

// The capital keeps a model called `timer` from defining the C library's timer_create.
static const char *prefix_for(const char *name) {
    const char *spelling = bare_spelling(name);
    return isalpha((unsigned char)spelling[0])
               ? format("%c%s", toupper((unsigned char)spelling[0]), spelling + 1)
               : format("M%s", spelling);
}

static const char *public_name(Drafter *drafter, const char *wish) {
    return unique_name(&drafter->taken, NULL, format("%s_%s", drafter->prefix, wish));
}

static void add_function(Drafter *drafter, const char *head, const char *statement) {
    write_line(&drafter->declarations, "%s;", head);
    write_open(&drafter->definitions, "%s", head);
    write_line(&drafter->definitions, "%s;", statement);
    write_close(&drafter->definitions, "\n");
}

static void add_common_functions(Drafter *drafter) {
    static const struct {
        const char *comment;
        const char *result;
        const char *name;
        const char *parameter;
        const char *argument;
    } functions[] = {
        {"Takes NULL too.", "void ", "destroy", "", ""},
        {"Why the last call that failed did so. The text belongs to the instance.", "const char *", "error",
         "", ""},
        {"Chooses other random numbers, before the first advance.", "bool ", "seed", ", uint64_t seed",
         ", seed"},
        {"Returns true if the run has reached that time, and all that is due then has happened.", "bool ",
         "advance", ", double time", ", time"},
        {"How far the run has come; NaN if it cannot start.", "double ", "time", "", ""},
        {"Whether the run has come to an end of its own, as by 'stop'.", "bool ", "has_ended", "", ""},
        {"Writes all of the run to a file.", "bool ", "save", ", const char *path", ", path"},
        {"Becomes the run that was saved, even after a failure.", "bool ", "restore", ", const char *path",
         ", path"},
    };
    const char *instance = public_name(drafter, "instance");
    write_line(&drafter->declarations, "typedef struct %s %s;\n\n// Returns NULL if memory runs out.",
               instance, instance);
    add_function(drafter, format("%s *%s(void)", instance, public_name(drafter, "create")),
                 format("return (%s *)gest_instance_create(gest_embedded_model)", instance));
    for (size_t index = 0; index < COUNT_OF(functions); index++) {
        write_line(&drafter->declarations, "// %s", functions[index].comment);
        add_function(drafter,
                     format("%s%s(%s *instance%s)", functions[index].result,
                            public_name(drafter, functions[index].name), instance,
                            functions[index].parameter),
                     format("%sgest_instance_%s((gest_instance *)instance%s)",
                            same(functions[index].result, "void ") ? "" : "return ", functions[index].name,
                            functions[index].argument));
    }
}

// A value's name carries its type's only if another has taken the shorter one.
static const char *declare_enumeration(Drafter *drafter, const Type *type) {
    const char *name = public_name(drafter, bare_spelling(type->name));
    Strings values = {0};
    EACH (value, type->names) {
        const bool is_taken =
            map_get(&drafter->taken, format("%s_%s", drafter->prefix, bare_spelling(value))) != NULL;
        PUSH(values,
             public_name(drafter, bare_spelling(is_taken ? format("%s_%s", type->name, value) : value)));
    }
    write_list(&drafter->types, "typedef enum", values, format(" %s;\n", name));
    return name;
}

static const char *public_type(Drafter *drafter, const Type *type) {
    if (type->kind != TYPE_ENUMERATION) {
        return type->kind == TYPE_REAL ? "double" : type->kind == TYPE_INTEGER ? "int64_t" : "bool";
    }
    if (address_get(&drafter->type_names, type) == NULL) {
        address_put(&drafter->type_names, type, declare_enumeration(drafter, type));
    }
    return address_get(&drafter->type_names, type);
}

// "stage[10].x[3]" gives "stage_x", and 30 elements. A scalar has none.
static const char *stem_of(Drafter *drafter, const char *shape, int64_t *count) {
    Text plain = {0};
    *count = strchr(shape, '[') != NULL;
    for (const char *at = shape; *at != '\0'; at++) {
        if (*at == '[' || *at == ',') {
            char *end = NULL;
            *count *= strtoll(at + 1, &end, 10);
            at = end - 1;
        } else if (*at != ']') {
            text_add_bytes(&plain, at, 1);
        }
    }
    const char *name = text_string(&plain);
    if (map_get(&drafter->stems, name) == NULL) {
        map_put(&drafter->stems, name,
                unique_name(&drafter->taken, NULL, format(" %s", bare_spelling(name))) + 1);
    }
    return map_get(&drafter->stems, name);
}

// `action` ends the name of the runtime's function.
static void add_accessor(Drafter *drafter, Subject subject, const char *action) {
    const bool sets = same(action, "set");
    int64_t count = 0;
    const char *stem = stem_of(drafter, subject.shape, &count);
    const char *type = public_type(drafter, subject.type);
    const char *parameter = count > 0 ? format("%s%s values[%" PRId64 "]", sets ? "const " : "", type, count)
                                      : format("%s %svalue", type, sets ? "" : "*");
    const char *address = count > 0 ? "values" : sets ? "&value" : "value";
    add_function(drafter,
                 format("bool %s(%s_instance *instance, %s)",
                        public_name(drafter, format("%s_%s", sets ? "set" : "get", stem)), drafter->prefix,
                        parameter),
                 format("return gest_instance_%s((gest_instance *)instance, %zu, %s, sizeof(%s))", action,
                        subject.number, address, type));
}

static const char *kind_of(const Variable *variable) {
    return variable->role == ROLE_RESOURCE ? "capacity of"
           : variable->role == ROLE_STATE  ? "state"
           : variable->is_input            ? "input"
                                           : "parameter";
}

// States are read among the columns, which know when a submodel's have no value. Only a rule can switch.
static void add_variables(Drafter *drafter, const Code *code) {
    Map last_of_name = {0}; // a model's name hides the file's
    EACH (variable, code->settable) {
        map_put(&last_of_name, variable->name, variable);
    }
    for (size_t number = 0; number < code->settable.count; number++) {
        const Variable *variable = code->settable.items[number];
        if (variable->role == ROLE_CONSTANT || variable->is_selector || element_count(variable) == 0 ||
            map_get(&last_of_name, variable->name) != variable) {
            continue;
        }
        write_line(&drafter->declarations, "\n// The %s '%s'%s.", kind_of(variable),
                   c_comment(variable->shape), variable->lacks_default ? ", which must be set first" : "");
        const Subject subject = {variable->shape, variable->type, number};
        add_accessor(drafter, subject, "set");
        if (variable->role != ROLE_STATE) {
            add_accessor(drafter, subject, "get");
        }
    }
}

static void add_columns(Drafter *drafter, Columns columns) {
    write_line(&drafter->declarations, "\n// The states and the outputs, at the instance's time.");
    for (size_t number = 0; number < columns.count; number++) {
        const Column *column = columns.items[number];
        if (turn_count(column->loops) > 0) {
            add_accessor(drafter, (Subject){column->shape, column->value->type, number}, "read");
        }
    }
}

static const char *write_header(const Drafter *drafter, const Program *program,
                                const char *static_libraries) {
    const char *prefix = drafter->prefix;
    Writer out = {0};
    write_line(&out, "// Generated by gest %s from %s.", PACKAGE_VERSION, c_comment(program->source->path));
    write_line(&out, "// Link with -l%s, or with lib%s.a %s\n//", prefix, prefix,
               c_comment(static_libraries));
    write_line(&out, "// A function that fails returns false, and %s_error says why.", prefix);
    write_line(&out, "// What is set before the first advance is an initial value; later it is a change at "
                     "the instance's time.");
    write_line(&out, "// An array is passed whole, its last index varying fastest. An instance is for one "
                     "thread at a time.");
    write_line(&out, "#ifndef GEST_LIBRARY_%s_H\n#define GEST_LIBRARY_%s_H\n", prefix, prefix);
    write_line(&out, "#include <stdbool.h>\n#include <stdint.h>\n");
    write_line(&out, "#ifdef __cplusplus\nextern \"C\" {\n#endif\n");
    write_line(&out, "%s%s", text_string(&drafter->types.text), text_string(&drafter->declarations.text));
    write_line(&out, "#ifdef __cplusplus\n}\n#endif\n\n#endif");
    return text_string(&out.text);
}

Interface emit_interface(const Program *program, const Code *code, const char *static_libraries) {
    Drafter drafter = {.prefix = prefix_for(code->system->name)};
    add_common_functions(&drafter);
    add_variables(&drafter, code);
    add_columns(&drafter, code->system->plan.observed);
    const char *header = write_header(&drafter, program, static_libraries);
    Writer out = {0};
    write_line(&out, "#include <gest/instance.h>\n");
    write_line(&out, "#pragma GCC visibility push(default)\n%s#pragma GCC visibility pop\n", header);
    text_add(&out.text, text_string(&drafter.definitions.text));
    return (Interface){drafter.prefix, header, text_string(&out.text)};
}
