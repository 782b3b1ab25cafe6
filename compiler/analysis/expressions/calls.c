// Calls of what the modeller declared. A function is written out at each call, so that each use has its own
// guards and derivatives.
#include "analysis/expressions/expressions.h"

bool check_argument_count(const Scope *scope, const AstExpression *call, size_t least, size_t most) {
    const size_t given = arguments_of(call).count;
    if (given >= least && given <= most) {
        return true;
    }
    const char *wanted = least == most      ? format("%zu", least)
                         : most == SIZE_MAX ? format("at least %zu", least)
                                            : format("%zu or %zu", least, most);
    error_at(scope, call->span, "'%s' takes %s argument%s, but %zu %s given", callee_name(call), wanted,
             plural(most == SIZE_MAX ? least : most), given, given == 1 ? "is" : "are");
    return false;
}

const AstExpression **match_arguments(const Scope *scope, const AstExpression *call, Strings parameters) {
    if (!check_argument_count(scope, call, parameters.count, parameters.count)) {
        return NULL;
    }
    const AstExpression **matched = allocate(parameters.count * sizeof(AstExpression *));
    for (size_t index = 0; index < parameters.count; index++) {
        const AstExpression *given = argument_of(call, index);
        const bool is_named = given->kind == AST_NAMED;
        const int place = is_named ? find_string(parameters, given->member.name.text) : (int)index;
        if (place < 0) {
            const Name name = given->member.name;
            error_at(scope, name.span, "'%s' has no argument '%s'", callee_name(call), name.text)
                ->suggestion = suggest_among(MEANT_MEMBER, name.text, name.span, parameters);
            return NULL;
        }
        if (matched[place] != NULL) {
            error_at(scope, given->span, "the argument '%s' is given twice", parameters.items[place]);
            return NULL;
        }
        matched[place] = is_named ? given->member.base : given;
    }
    return matched;
}

static Value lower_body(Symbol *function, Scope *inside, const Type *hint, Span span) {
    if (function->resolution == RESOLVING) {
        error_at(inside, span, "the function '%s' calls itself", function->name.text)->help =
            "a function is written out where it is used, so it cannot be recursive; use 'sum' or 'product'";
        return error_value();
    }
    Analyser *analyser = inside->analyser;
    if (analyser->open_calls == 0) {
        analyser->outermost_call = span;
        analyser->written_out = 0;
    }
    // The work is counted, not the result: that may fold to a constant, after no less work.
    if (analyser->written_out > LARGEST_EXPRESSION) {
        report_too_large(inside, span);
    }
    if (analyser->library->is_overgrown) {
        return error_value();
    }
    analyser->open_calls++;
    function->resolution = RESOLVING;
    const Value result = lower(inside, item_of(function)->routine.value, hint);
    function->resolution = RESOLVED;
    analyser->open_calls--;
    return result;
}

static Scope *function_scope(const Symbol *function) {
    Scope *inside = child_scope(function->scope);
    inside->rights = (Rights){.sees_everything = function->scope->rights.sees_everything, .is_pure = true};
    return inside;
}

// A function that is never called is still checked.
void check_function(Symbol *function) {
    Scope *inside = function_scope(function);
    EACH (parameter, item_of(function)->routine.parameters) {
        const Declared declared = lower_parameter(function->scope, parameter);
        const Value stand_in = {read_scalar(new_local(declared.name.text, declared.type)), declared.shape};
        bind_value(inside, declared.name, stand_in);
    }
    lower_body(function, inside, NULL, function->name.span);
}

static Value call_function(Scope *scope, Reference reference, const AstExpression *call, const Type *hint) {
    Symbol *function = reference.symbol;
    const AstBindings parameters = item_of(function)->routine.parameters;
    const AstExpression **arguments = match_arguments(scope, call, parameter_names(parameters));
    if (arguments == NULL) {
        return error_value();
    }
    Scope *inside = function_scope(function);
    Expressions bindings = {0};
    for (size_t index = 0; index < parameters.count; index++) {
        const Declared declared = lower_parameter(function->scope, parameters.items[index]);
        Value value = lower_as(scope, arguments[index], declared.type);
        if (declared.shape.rank > 0 &&
            !join_shapes(scope, &value.shape, declared.shape, arguments[index]->span)) {
            value = error_value();
        }
        if (value.shape.rank > 0 && value.element->has_effect) {
            error_at(scope, arguments[index]->span,
                     "this array would be drawn again each time that '%s' reads it", function->name.text)
                ->help = "give it a name with 'let' first, or keep it in a parameter";
            value = error_value();
        }
        value.element = share(value.element, &bindings);
        bind_value(inside, declared.name, value);
    }
    Value result = lower_body(function, inside, hint, call->span);
    result.element =
        wrap_shared(for_components(function->scope, result.element, reference.indices), bindings);
    return result;
}

static Value construct_record(Scope *scope, const Type *type, const AstExpression *call) {
    // It has no type yet inside its own declaration, which has been reported.
    const AstExpression **arguments = type != NULL ? match_arguments(scope, call, type->names) : NULL;
    if (arguments == NULL) {
        return error_value();
    }
    Expressions fields = {0};
    EACH (field_type, type->fields) {
        PUSH(fields, lower_scalar(scope, arguments[fields.count], field_type));
    }
    return scalar(build((Expression){.kind = EXPR_RECORD, .type = type}, fields));
}

static Value call_table(Scope *scope, Reference reference, const AstExpression *call) {
    if (!check_argument_count(scope, call, 1, 1)) {
        return error_value();
    }
    Value result =
        apply_table(reference.symbol, lower_as(scope, argument_of(call, 0), &real_type), call->span);
    result.element = for_components(reference.symbol->scope, result.element, reference.indices);
    return result;
}

static Value reject_call(Scope *scope, const Symbol *symbol, const AstExpression *call) {
    const char *name = symbol->name.text;
    Diagnostic *error = error_at(scope, call->span, "%s is not a function", symbol_in_prose(symbol));
    if (symbol->value.shape.rank > 0) {
        error->help = format("an element is chosen with square brackets: %s[...]", name);
    } else if (symbol->value.element != NULL) {
        error->help =
            format("a product needs its sign, %s*(...); a past value is delay(%s, ...)", name, name);
    }
    return error_value();
}

static bool is_callable(const Symbol *symbol) {
    return symbol->kind == ITEM_FUNCTION || symbol->kind == ITEM_TABLE || symbol->kind == ITEM_RECORD;
}

Value lower_call(Scope *scope, const AstExpression *call, const Type *hint) {
    const AstExpression *callee = call->list.base;
    Builtin *builtin = callee->kind == AST_NAME ? find_builtin(callee->text) : NULL;
    const Symbol *declared = peek_symbol(scope, callee);
    // A variable cannot be called, so `count` or `mean` may be a state and a function at once.
    if (builtin != NULL && (declared == NULL || !is_callable(declared))) {
        return builtin(scope, call, hint);
    }
    const Reference reference = find_reference(scope, callee);
    if (reference.symbol == NULL) {
        return error_value();
    }
    note_use(reference.symbol);
    note_mention(scope, callee->span, reference.symbol);
    if (!is_callable(reference.symbol) || reference.leading.rank > 0) {
        return reject_call(scope, reference.symbol, call);
    }
    if (reference.symbol->kind == ITEM_RECORD) {
        return construct_record(scope, reference.symbol->type, call);
    }
    return reference.symbol->kind == ITEM_TABLE ? call_table(scope, reference, call)
                                                : call_function(scope, reference, call, hint);
}
