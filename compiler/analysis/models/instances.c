// Makes the scopes of models, submodels and components, and declares their names.
#include "analysis/models/models.h"

static bool declares_name(const Scope *scope, Member member) {
    const AstItemKind kind = member.item->kind;
    if (kind == ITEM_EQUATION) {
        return member.section != NULL && member.section->kind == ITEM_OUTPUT_SECTION;
    }
    if (kind == ITEM_INPUT) {
        return scope != scope->analyser->experiment;
    }
    return (kind == ITEM_SUBMODEL || kind == ITEM_EVENT || kind == ITEM_PROCESS ||
            is_in_group(kind, GROUP_DECLARATION)) &&
           !is_loop_alias(member);
}

static bool is_piece(Member member) {
    return (member.item->kind == ITEM_LET || member.item->kind == ITEM_EQUATION) &&
           member.item->binding.target->kind == AST_INDEX;
}

static void declare_member(Scope *scope, Member member) {
    Symbol *symbol = find_here(scope, member.item->name.text);
    if (symbol == NULL || symbol->kind != member.item->kind || !is_piece(member) ||
        !is_piece(symbol->members.items[0])) {
        symbol = declare(scope, member.item->name, member.item->kind);
    }
    PUSH(symbol->members, member);
    if (symbol->kind == ITEM_ENUMERATION) {
        PUSH(scope->enumerations, symbol);
    } else if (symbol->kind == ITEM_SUBMODEL && find_here(scope, symbol->name.text) == symbol) {
        PUSH(scope->submodels, symbol);
    }
}

// Labels have their own names, which a component shares with its submodels and an experiment with its model.
static void declare_label(Scope *scope, Name name) {
    Scope *owner = scope->component;
    if (map_get(&owner->labels, name.text) == NULL) {
        map_put(&owner->labels, name.text,
                NEW(Symbol, .name = name, .kind = ITEM_RULE, .scope = owner, .resolution = RESOLVED));
        PUSH(owner->label_names, name.text);
    }
}

// Returns what reads it.
static Expression *add_selector(Scope *scope) {
    Type *type =
        NEW(Type, .kind = TYPE_ENUMERATION, .name = format("submodel of %s", scope->block->name.text));
    EACH (submodel, scope->submodels) {
        PUSH(type->names, submodel->name.text);
    }
    const Name name = {"active", scope->block->name.span};
    Symbol *active = find_here(scope, name.text) == NULL ? declare(scope, name, ITEM_EQUATION)
                                                         : NEW(Symbol, .name = name, .scope = scope);
    active->resolution = RESOLVED;
    Variable *selector = add_symbol_variable(active, type, (Shape){0});
    selector->role = ROLE_STATE;
    selector->is_selector = true;
    selector->is_assigned = true;
    add_initial_value(scope, active->value, scalar(whole_constant(type, 0)), PRECEDENCE_DEFAULT, name.span);
    return active->value.element;
}

static bool is_output_of_all(const Scope *scope, const char *name) {
    EACH (submodel, scope->submodels) {
        const Symbol *own = find_here(submodel->inner, name);
        if (own == NULL || own->kind != ITEM_EQUATION) {
            return false;
        }
    }
    return true;
}

static void open_submodels(Scope *scope) {
    Expression *active = add_selector(scope);
    Modes *siblings = allocate(sizeof *siblings);
    EACH (submodel, scope->submodels) {
        const char *name = submodel->name.text;
        submodel->value = scalar(whole_constant(active->type, (int64_t)siblings->count));
        submodel->resolution = RESOLVED;
        PUSH(*siblings,
             NEW(Mode, scope->context.mode, active->variable,
                 binary(OP_EQUAL, active, submodel->value.element), full_name(submodel), siblings));
        Scope *inner = child_scope(scope);
        inner->context.mode = LAST(*siblings);
        inner->prefix = format("%s%s.", scope->prefix, name);
        inner->shape_prefix = format("%s%s.", scope->shape_prefix, name);
        inner->block = item_of(submodel);
        submodel->inner = inner;
        populate(inner, list_members(inner, inner->block));
    }
    EACH (output, scope->submodels.items[0]->inner->symbols) {
        if (find_here(scope, output->name.text) == NULL && is_output_of_all(scope, output->name.text)) {
            declare(scope, output->name, ITEM_EQUATION)->is_merged = true;
        }
    }
}

static void doubt_misplaced(const Scope *scope, const AstItem *item) {
    if (item->name.text != NULL) {
        doubt_name(scope, item->name.text);
    }
    if (item->kind == ITEM_EQUATION && arguments_of(item->binding.target).count > 0) {
        doubt_name(scope, ast_root_name(argument_of(item->binding.target, 0)).text);
    }
    if (item->kind == ITEM_EQUATION && item->binding.target->kind == AST_MEMBER) {
        doubt_name(scope, item->binding.target->member.name.text);
    }
}

void populate(Scope *scope, Members members) {
    EACH (member, members) {
        if (member.block != NULL && !is_well_placed(scope, member)) {
            doubt_misplaced(scope, member.item);
            continue;
        }
        PUSH(scope->members, member);
        if (declares_name(scope, member)) {
            declare_member(scope, member);
        } else if (member.item->kind == ITEM_RULE && member.item->name.text != NULL) {
            declare_label(scope, member.item->name);
        }
    }
    if (scope->submodels.count > 0) {
        open_submodels(scope);
    }
}

Scope *instantiate(Analyser *analyser, const AstItem *model, const Symbol *component) {
    Scope *scope = child_scope(analyser->file);
    scope->component = scope;
    scope->block = model;
    scope->declaration = component;
    if (component != NULL) {
        const Scope *container = component->scope;
        scope->context = (Context){component_loops(container), .mode = container->context.mode};
        add_loops(&scope->context.loops, component->shape);
        scope->context.component_loops = scope->context.loops.count;
        scope->prefix = format("%s.", full_name(component));
        scope->shape_prefix =
            format("%s%s%s.", container->shape_prefix, component->name.text, shape_suffix(component->shape));
    }
    map_put(&analyser->library->reached_models, model->name.text, model);
    populate(scope, list_members(scope, model));
    if (model->block.is_multimodel && scope->submodels.count == 0) {
        error_at(scope, model->span, "the multimodel '%s' has no submodels", model->name.text)->help =
            "add 'submodel NAME ... end', or write 'model'";
    }
    return scope;
}

static bool contains_itself(const Scope *scope, const AstItem *model, Span span) {
    const char *path = model->name.text;
    for (const Scope *outer = scope->component; outer != NULL;
         outer = outer->declaration != NULL ? outer->declaration->scope->component : NULL) {
        path = format("%s -> %s", outer->block->name.text, path);
        if (outer->block == model) {
            error_at(scope, span, "the model '%s' contains itself: %s", model->name.text, path);
            return true;
        }
    }
    return false;
}

static const AstExpression *written_call(const Symbol *component) {
    const AstExpression *value = item_of(component)->binding.value;
    return value != NULL && value->kind == AST_GENERATOR ? value->generator.body : value;
}

static Shape shape_of_generator(Scope *scope, const AstExpression *generator) {
    Value stand_in =
        lower_comprehension(scope,
                            NEW(AstExpression, .kind = AST_GENERATOR, .span = generator->span,
                                .generator = {NEW(AstExpression, .kind = AST_NUMBER),
                                              generator->generator.ranges, generator->generator.filter}),
                            NULL);
    return is_error(stand_in.element) ? (Shape){.rank = -1} : stand_in.shape;
}

// In `[Cell(k = i) for i in 1..n]` the index follows the loop over the components.
static Scope *scope_of_arguments(const Symbol *component) {
    const AstExpression *value = item_of(component)->binding.value;
    Scope *scope = setting_scope(component->scope, component->name.text);
    scope->context = component->inner->context;
    for (size_t depth = 0; value->kind == AST_GENERATOR && depth < value->generator.ranges.count; depth++) {
        const AstRange range = value->generator.ranges.items[depth];
        Variable *index =
            scope->context.loops.items[component->scope->context.component_loops + depth]->index;
        Expression *shift =
            binary(OP_SUBTRACT, lower_index(component->scope, range.low), integer_constant(1));
        bind_value(scope, range.index, scalar(binary(OP_ADD, read_scalar(index), shift)));
    }
    return scope;
}

static void override_constants(const Symbol *component) {
    Map *overrides = &component->scope->analyser->overrides;
    EACH (given, arguments_of(written_call(component))) {
        const char *name = given->kind == AST_NAMED
                               ? format("%s%s", component->inner->prefix, given->member.name.text)
                               : NULL;
        if (name != NULL && map_get(overrides, name) == NULL) {
            map_put(overrides, name,
                    NEW(Override, .value = given->member.base, .scope = component->argument_scope));
        }
    }
}

static const AstItem *find_component_model(const Symbol *component) {
    const AstExpression *call = written_call(component);
    const AstExpression *name = call != NULL ? callee_of(call) : NULL;
    if (name == NULL || name->kind != AST_NAME) {
        error_at(component->scope, name != NULL ? name->span : component->name.span,
                 "a component needs a model")
            ->help = format("write: component %s = Model, or Model(parameter = value)", component->name.text);
        return NULL;
    }
    const AstItem *model = find_model(component->scope, (Name){name->text, name->span});
    return model != NULL && !contains_itself(component->scope, model, name->span) ? model : NULL;
}

void resolve_component(Symbol *component) {
    Scope *scope = component->scope;
    const AstBinding binding = item_of(component)->binding;
    const AstItem *model = find_component_model(component);
    Shape shape = lower_declared(scope, binding).shape;
    if (model != NULL && binding.value->kind == AST_GENERATOR) {
        const Shape generated = shape_of_generator(scope, binding.value);
        shape = shape.rank >= 0 && generated.rank >= 0 && join_shapes(scope, &shape, generated, binding.span)
                    ? shape
                    : (Shape){.rank = -1};
    }
    Library *library = scope->analyser->library;
    if (++scope->analyser->component_count > MOST_COMPONENTS && !library->is_overgrown) {
        library->is_overgrown = true;
        error_at(scope, binding.span, "there are too many components; the limit is %d", MOST_COMPONENTS)
            ->help = "an array of components counts once";
    }
    if (model == NULL || shape.rank < 0 || library->is_overgrown) {
        return;
    }
    component->shape = shape;
    component->inner = instantiate(scope->analyser, model, component);
    component->argument_scope = scope_of_arguments(component);
    override_constants(component);
}

static void pass_argument(const Symbol *component, const AstExpression *given) {
    Scope *scope = component->argument_scope;
    Symbol *target = find_here(component->inner, given->member.name.text);
    if (target == NULL) {
        report_undefined(scope, given->member.name, component);
        return;
    }
    if (resolve(target)->kind == ITEM_CONSTANT || !check_settable(scope, target, given->member.name.span)) {
        return;
    }
    scope->owner = format("%s.%s", component->name.text, target->name.text);
    Value value = lower_as(scope, given->member.base, target->value.element->type);
    // A list with one value for each component is dealt out.
    Shape leading = value.shape;
    leading.rank = component->shape.rank;
    const int rest = value.shape.rank - leading.rank;
    if (leading.rank > 0 && rest >= 0 && !shapes_match(value.shape, target->value.shape) &&
        shapes_match(leading, component->shape)) {
        Expressions indices = component_indices(scope);
        const size_t outer = component->scope->context.component_loops;
        value = select_elements(value, (Expressions){indices.items + outer, indices.count - outer, 0},
                                (Shape){0});
    }
    add_initial_value(scope, target->value, value, PRECEDENCE_GIVEN, given->span);
}

void pass_arguments(const Symbol *component) {
    EACH (given, arguments_of(written_call(component))) {
        if (given->kind == AST_NAMED) {
            pass_argument(component, given);
        } else {
            error_at(component->scope, given->span,
                     "a component's arguments are given by name, as in Tank(area = 2)");
        }
    }
}
