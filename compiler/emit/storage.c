// Where each variable and each list of constants lives in the C, and how a function reaches it.
#include "emit/emitter.h"

#include <inttypes.h>

const char *use(Function *function, const char *name) {
    map_put(&function->used, name, name);
    return name;
}

static const char *c_call_named(Function *function, const char *name, const char *receiver,
                                const char *arguments) {
    if (receiver == NULL) {
        return format("%s(%s)", name, arguments);
    }
    const char *parameter = receiver + strspn(receiver, "&");
    use(function, substring(parameter, strcspn(parameter, "-")));
    return format("%s(%s%s%s)", name, receiver, arguments[0] != '\0' ? ", " : "", arguments);
}

const char *c_call(Function *function, Intrinsic intrinsic, const char *arguments) {
    return c_call_named(function, intrinsics[intrinsic].name, intrinsics[intrinsic].receiver, arguments);
}

const char *c_call_in_algebra(Function *function, Intrinsic intrinsic, const char *arguments) {
    const IntrinsicInfo *info = &intrinsics[intrinsic];
    const char *name = format("%s%s", algebra_name(function), info->name + strlen("gest"));
    return c_call_named(function, name, info->receiver, arguments);
}

const char *algebra_name(const Function *function) {
    static const char *const names[] = {
        [ALGEBRA_INTERVAL] = "gest_interval",
        [ALGEBRA_SERIES] = "gest_series",
        [ALGEBRA_LANES] = "gest_lanes",
        [ALGEBRA_LANE_INTERVAL] = "gest_lane_interval",
    };
    return names[function->algebra];
}

bool is_lifted(const Function *function, bool varies) {
    return varies && function->algebra != ALGEBRA_REAL;
}

bool is_lifted_variable(const Function *function, const Variable *variable) {
    return is_lifted(function, is_varying(function->routine->varying, variable));
}

const char *c_type_of_local(Function *function, const Variable *variable) {
    return is_lifted_variable(function, variable) ? algebra_name(function)
                                                  : c_type(function->unit->file, variable->type);
}

static const char *work_field(Function *function, const Variable *variable) {
    Unit *unit = function->unit;
    const char *suffix =
        is_lifted_variable(function, variable) ? algebra_name(function) + strlen("gest") : "";
    const char *key = format("%p%s", (const void *)variable, suffix);
    const char *field = map_get(&unit->work_fields, key);
    if (field == NULL) {
        field = unique_name(&unit->member_names, NULL, c_spelling(format("%s%s", variable->name, suffix)));
        map_put(&unit->work_fields, key, field);
        write_line(&unit->work, "%s %s%s;", c_type_of_local(function, variable), field,
                   variable->sizes.count > 0 ? format("[%" PRId64 "]", element_count(variable)) : "");
    }
    return field;
}

static const char *local_name(Function *function, const Variable *variable) {
    const char *name = address_get(&function->local_of, variable);
    if (name == NULL) {
        name = unique_name(&function->local_names, &function->unit->file->global_names,
                           c_spelling(variable->name));
        address_put(&function->local_of, variable, name);
    }
    return name;
}

static const char *c_facility(Function *function, const Variable *facility, Expressions indices) {
    static const Intrinsic finders[] = {
        [ROLE_QUEUE] = CALL_QUEUE_AT, [ROLE_RESOURCE] = CALL_RESOURCE_AT, [ROLE_TALLY] = CALL_TALLY_AT};
    const Expression *number = place_of(function->unit->code, facility, indices);
    return c_call(function, finders[facility->role], c_expression(function, number));
}

static const char *c_whole_variable(Function *function, const Variable *variable) {
    const Unit *unit = function->unit;
    if (set_has(&unit->code->framed, variable)) {
        return format("%s->%s", use(function, "frame"), c_name(unit, variable));
    }
    if (is_stored(unit->code, variable)) {
        return format("%s->%s", use(function, "work"), work_field(function, variable));
    }
    if (variable->role == ROLE_PARAMETER || variable->role == ROLE_STATE) {
        return format("%s->%s", use(function, "data"), c_name(unit, variable));
    }
    return local_name(function, variable);
}

const char *c_variable(Function *function, const Variable *variable, Expressions indices) {
    if (is_continuous(variable)) {
        const char *index = c_state_index(function, variable, indices);
        return function->algebra == ALGEBRA_SERIES ? c_call(function, CALL_SERIES_STATE, index)
                                                   : format("%s[%s]", use(function, "state"), index);
    }
    if (is_facility(variable)) {
        return c_facility(function, variable, indices);
    }
    const char *name = c_whole_variable(function, variable);
    return indices.count > 0
               ? format("%s[%s]", name, c_expression(function, element_offset(variable, indices)))
               : name;
}

const char *c_constant(File *file, const Expression *constant) {
    const int64_t whole = constant->constant.whole;
    switch (constant->type->kind) {
    case TYPE_REAL:
        return c_real(constant->constant.real);
    case TYPE_BOOLEAN:
        return c_truth(whole != 0);
    case TYPE_ENUMERATION:
        return c_enumerator(file, constant->type, whole);
    default:
        return whole == INT64_MIN ? "INT64_MIN" : format("%" PRId64, whole);
    }
}

const char *constant_list(Unit *unit, const Expression *selection) {
    Strings values = {0};
    for (size_t choice = 1; choice < selection->operands.count; choice++) {
        PUSH(values, c_constant(unit->file, operand(selection, choice)));
    }
    const char *key = join(values, ",");
    const char *name = map_get(&unit->constant_lists, key);
    if (name == NULL) {
        name = global_name(unit, "list");
        map_put(&unit->constant_lists, key, name);
        write_list(&unit->constants,
                   format("static const %s %s[] =", c_type(unit->file, selection->type), name), values,
                   ";\n");
    }
    return name;
}
