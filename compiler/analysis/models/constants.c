// Constants, which an experiment, a component's arguments or the command line may override.
#include "analysis/models/models.h"

#include "system/evaluate.h"

static const AstExpression *parse_command_value(const Scope *scope, CommandSetting *command) {
    Program program = {0};
    Diagnostics diagnostics = {0};
    parse_source(&program, source_from_text("--set", format("constant %s = %s", "value", command->value)),
                 &diagnostics);
    if (diagnostics.error_count == 0 && program.items.count == 1) {
        return program.items.items[0]->binding.value;
    }
    error_at(scope, (Span){0}, "--set %s=%s: this is not a value", command->name, command->value);
    return NULL;
}

static Override find_override(const Symbol *constant) {
    const Analyser *analyser = constant->scope->analyser;
    const Override *override = map_get(&analyser->overrides, full_name(constant));
    // A setting is for the name that the experiment sees.
    const bool is_shadowed = constant->scope->prefix[0] == '\0' && analyser->experiment != NULL &&
                             find_symbol(analyser->experiment, constant->name.text) != constant;
    if (override == NULL || is_shadowed) {
        return (Override){.value = item_of(constant)->binding.value, .scope = constant->scope};
    }
    if (override->command == NULL) {
        return *override;
    }
    override->command->is_taken = true;
    return (Override){parse_command_value(constant->scope, override->command), analyser->file,
                      override->command};
}

static bool is_fixed(const Scope *scope, Value value) {
    EACH (loop, scope->context.loops) {
        if (mentions(value.element, loop->index)) {
            return false;
        }
    }
    return is_error(value.element) || is_static(value.element);
}

static Value lower_fixed(const Symbol *constant, Override source, const Type *type) {
    const Value value = lower_as(source.scope, source.value, type);
    if (!is_fixed(source.scope, value)) {
        error_at(constant->scope, source.value->span,
                 "the constant '%s' must be known when the model is compiled", constant->name.text)
            ->help = "build it from numbers and other constants, or declare it as a parameter";
        return error_value();
    }
    return value;
}

void resolve_constant(Symbol *symbol) {
    Scope *scope = symbol->scope;
    const char *name = full_name(symbol);
    const AstBinding binding = item_of(symbol)->binding;
    const Declared declared = without_faulty_shape(lower_declared(scope, binding));
    const Override source = find_override(symbol);
    Value value = error_value();
    if (source.value != NULL) {
        PUSH(system_of(scope)->constants, (Wording){.name = name, .value = source.value->span});
        value = lower_fixed(symbol, source, declared.type);
    } else if (source.command == NULL) {
        error_at(scope, binding.span, "the constant '%s' has no value", symbol->name.text);
    }
    if (source.command != NULL) {
        source.command->is_faulty = is_error(value.element);
    }
    symbol->value = join_shapes(scope, &value.shape, declared.shape, binding.span) ? value : error_value();
    add_variable(system_of(scope), (Variable){.name = name,
                                              .shape = name,
                                              .span = symbol->name.span,
                                              .role = ROLE_CONSTANT,
                                              .type = symbol->value.element->type});
}
