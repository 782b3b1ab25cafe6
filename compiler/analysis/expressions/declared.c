// The left side of a declaration: a name, with its sizes and its type.
#include "analysis/expressions/expressions.h"

const Type *find_type(Scope *scope, Name name) {
    static const Type *const built_in[] = {&real_type, &integer_type, &boolean_type, &handle_type};
    Symbol *symbol = find_symbol(scope, name.text);
    if (symbol != NULL && (symbol->kind == ITEM_ENUMERATION || symbol->kind == ITEM_RECORD)) {
        note_use(symbol);
        return resolve(symbol)->type != NULL ? symbol->type : &error_type;
    }
    Strings names = {0};
    for (size_t index = 0; index < COUNT_OF(built_in); index++) {
        if (same(name.text, built_in[index]->name)) {
            return built_in[index];
        }
        PUSH(names, built_in[index]->name);
    }
    EACH (declared, scope->analyser->file->symbols) {
        if (declared->kind == ITEM_ENUMERATION || declared->kind == ITEM_RECORD) {
            PUSH(names, declared->name.text);
        }
    }
    if (!is_doubtful(scope, name.text)) {
        Diagnostic *error = error_at(scope, name.span, "there is no type '%s'", name.text);
        error->suggestion = suggest_among(MEANT_TYPE, name.text, name.span, names);
        error->help = error->suggestion.kind == MEANT_NOTHING
                          ? format("the types are %s", join_in_prose(names, "and"))
                          : NULL;
    }
    return &error_type;
}

Declared lower_declared(Scope *scope, AstBinding binding) {
    const AstExpression *target = binding.target;
    Declared declared = {.name = ast_root_name(target),
                         .type = binding.type.text != NULL ? find_type(scope, binding.type) : NULL};
    if (binding.period != NULL) {
        error_at(scope, binding.period->span, "only the input of an experiment can be a sequence");
    }
    if (target->kind == AST_INDEX && target->list.base->kind == AST_NAME) {
        declared.shape = lower_sizes(scope, target->list.items);
    } else if (target->kind != AST_NAME) {
        const bool has_attribute =
            arguments_of(target).count > 0 && argument_of(target, 0)->kind == AST_NAMED;
        error_at(scope, target->span, "expected a name to declare")->help =
            has_attribute ? format("the value at the start follows the name: %s = ...", declared.name.text)
            : target->kind == AST_CALL
                ? "an array's size goes in square brackets, and a function starts with 'function'"
                : "an array of two dimensions is m[3, 3]";
        declared.shape.rank = -1;
    }
    return declared;
}

Declared without_faulty_shape(Declared declared) {
    return declared.shape.rank >= 0 ? declared : (Declared){.name = declared.name, .type = &error_type};
}

Declared lower_parameter(Scope *scope, AstBinding binding) {
    Declared declared = without_faulty_shape(lower_declared(scope, binding));
    if (binding.value != NULL) {
        error_at(scope, binding.value->span, "an argument or a field has no default");
    }
    declared.type = declared.type != NULL ? declared.type : &real_type;
    return declared;
}

Strings parameter_names(AstBindings parameters) {
    Strings names = {0};
    EACH (parameter, parameters) {
        PUSH(names, ast_root_name(parameter.target).text);
    }
    return names;
}
