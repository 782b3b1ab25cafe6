// Named expressions and outputs. Their type and shape follow from their definitions.
#include "analysis/models/models.h"

#include "system/evaluate.h"

#include <assert.h>

static Value lower_definition(Scope *scope, AstBinding binding, const Type *type) {
    if (binding.value == NULL) {
        error_at(scope, binding.span, "'let' names an expression, so it needs one")->help =
            "write: let name = expression";
        return error_value();
    }
    return lower_as(scope, binding.value, type);
}

static void define(Symbol *term, Scope *scope, Value target, Value value, Span span) {
    value.element = convert(scope, value.element, term->variable->type, span);
    term->variable->is_doubtful |= is_error(target.element);
    if (is_error(target.element)) {
        PUSH(system_of(scope)->lost_equations, (LostEquation){term->variable->name, span, false});
    }
    add_equation(scope, &term->variable->definitions, target, value, span);
}

static void resolve_whole(Symbol *term) {
    const AstBinding binding = item_of(term)->binding;
    Scope *scope = term->scope;
    const Declared declared = without_faulty_shape(lower_declared(scope, binding));
    term->type = declared.type;
    term->shape = declared.shape;
    const Value value = lower_definition(scope, binding, term->type);
    if (is_loop_alias(term->members.items[0])) {
        term->value = value;
        return;
    }
    if (term->variable == NULL) {
        const bool takes_shape = term->shape.rank == 0 && check_size(scope, value.shape, binding.span);
        add_symbol_variable(term, value.element->type, takes_shape ? value.shape : term->shape);
    }
    define(term, scope, term->value, value, binding.span);
}

// The array is as large as its highest index.
static bool grow_to_fit(Symbol *term, Scope *scope, const AstExpression *target) {
    const AstExpressions indices = target->list.items;
    if (target->list.base->kind != AST_NAME ||
        indices.count + scope->context.component_loops > MOST_DIMENSIONS ||
        (term->shape.rank > 0 && (size_t)term->shape.rank != indices.count)) {
        error_at(scope, target->span,
                 "each piece of '%s' needs the same few indices, in one pair of brackets", term->name.text);
        return false;
    }
    term->shape.rank = (int)indices.count;
    for (size_t number = 0; number < indices.count; number++) {
        const Expression *index = lower_index(scope, indices.items[number]);
        const Range range = range_of(index);
        if (!range_is_safe(range)) {
            if (!is_error(index)) {
                error_at(scope, indices.items[number]->span,
                         "the index of an equation must be known before the run");
            }
            return false;
        }
        const int64_t size = range.high > 1 ? (int64_t)range.high : 1;
        term->shape.sizes[number] = size > term->shape.sizes[number] ? size : term->shape.sizes[number];
    }
    return check_size(scope, term->shape, target->span);
}

static void resolve_pieces(Symbol *term) {
    EACH (piece, term->members) {
        if (!grow_to_fit(term, scope_of_member(term->scope, piece), piece.item->binding.target)) {
            term->value = error_value();
            return;
        }
        term->type = piece.item->binding.type.text != NULL ? find_type(term->scope, piece.item->binding.type)
                                                           : term->type;
    }
    VECTOR(Value) values = {0};
    const Type *type = NULL;
    EACH (piece, term->members) {
        PUSH(values, lower_definition(scope_of_member(term->scope, piece), piece.item->binding, term->type));
        type = type == NULL || LAST(values).element->type == &real_type ? LAST(values).element->type : type;
    }
    if (term->variable == NULL) {
        add_symbol_variable(term, type, term->shape);
    }
    for (size_t index = 0; index < values.count; index++) {
        const AstBinding binding = term->members.items[index].item->binding;
        Scope *scope = scope_of_member(term->scope, term->members.items[index]);
        define(term, scope, index_value(scope, term->value, binding.target), values.items[index],
               binding.span);
    }
}

static void resolve_merged(Symbol *term) {
    Scope *scope = term->scope;
    assert(scope->submodels.count > 0);
    Value merged = {0};
    for (size_t index = scope->submodels.count; index-- > 0;) {
        const Scope *submodel = scope->submodels.items[index]->inner;
        const Symbol *own = resolve(find_here(submodel, term->name.text));
        Value value = own->value;
        if (merged.element != NULL) {
            const bool fits = join_shapes(scope, &value.shape, merged.shape, own->name.span);
            unify(scope, &merged.element, &value.element, own->name.span);
            value.element = fits ? choose(submodel->context.mode->test, value.element, merged.element)
                                 : error_expression();
        }
        merged = value;
    }
    if (term->variable == NULL) {
        add_symbol_variable(term, merged.element->type, merged.shape);
    }
    define(term, scope, term->value, merged, term->name.span);
}

void resolve_term(Symbol *term) {
    if (term->is_merged) {
        resolve_merged(term);
        return;
    }
    const Member first = term->members.items[0];
    const bool has_indices = first.item->binding.target->kind == AST_INDEX;
    if (has_indices && (term->members.count > 1 || first.repeat != NULL)) {
        resolve_pieces(term);
    } else if (first.repeat != NULL && !is_loop_alias(first)) {
        error_at(term->scope, first.item->binding.target->span, "the loop defines '%s' again at each turn",
                 term->name.text)
            ->help = format("make it an array: %s[%s] = ...", term->name.text,
                            first.repeat->item->block.ranges.items[0].index.text);
        term->value = error_value();
    } else {
        resolve_whole(term);
    }
}
