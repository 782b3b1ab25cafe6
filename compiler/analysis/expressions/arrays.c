// Array literals, comprehensions, indexing and reductions.
#include "analysis/expressions/expressions.h"

#include "system/evaluate.h"

#include <assert.h>
#include <math.h>

bool check_size(const Scope *scope, Shape shape, Span span) {
    double count = (double)turn_count(component_loops(scope));
    for (int index = 0; index < shape.rank; index++) {
        count *= (double)shape.sizes[index];
    }
    if (count > LARGEST_ARRAY) {
        error_at(scope, span, "this array would have %.0f elements; the limit is %d", count, LARGEST_ARRAY);
    }
    return count <= LARGEST_ARRAY;
}

bool check_turns(const Scope *scope, Loops loops, Span span) {
    EACH (loop, loops) {
        if (is_error(loop->low) || is_error(loop->high)) {
            return false;
        }
        if (!is_static(loop->low) || !is_static(loop->high)) {
            error_at(scope, span, "this needs the range of '%s' to be known before the run",
                     loop->index->name)
                ->help = "build the range from constants, not parameters or states";
            return false;
        }
    }
    if (turn_count(loops) > LARGEST_ARRAY) {
        error_at(scope, span, "the loops around this turn too often; the limit is %d", LARGEST_ARRAY);
    }
    return turn_count(loops) <= LARGEST_ARRAY;
}

Scope *loop_scope(Scope *parent, AstRange range) {
    Loop *loop = new_loop(range.index.text, lower_index(parent, range.low), lower_index(parent, range.high));
    Scope *scope = child_scope(parent);
    scope->context.loops = extend_loops(parent->context.loops, loop);
    const bool has_error = is_error(loop->low) || is_error(loop->high);
    bind_value(scope, range.index, scalar(has_error ? error_expression() : read_scalar(loop->index)));
    return scope;
}

static bool check_rank(const Scope *scope, size_t rank, Span span) {
    if (rank + scope->context.component_loops > MOST_DIMENSIONS) {
        error_at(scope, span, "this has too many dimensions; the limit is %d, with those of component arrays",
                 MOST_DIMENSIONS);
        return false;
    }
    return true;
}

Shape lower_sizes(Scope *scope, AstExpressions sizes) {
    const Shape faulty = {.rank = -1};
    Shape shape = {0};
    EACH (written, sizes) {
        const double size = lower_constant(scope, written, "the size of an array");
        const bool is_valid = size >= 1 && size == floor(size);
        if (!is_valid && !isnan(size)) {
            error_at(scope, written->span,
                     "the size of an array must be a whole number from 1 up, but this is %s",
                     number_text(size));
        }
        if (!is_valid || !check_rank(scope, (size_t)shape.rank + 1, written->span)) {
            return faulty;
        }
        shape.sizes[shape.rank++] = (int64_t)fmin(size, 0x1p62);
    }
    return sizes.count == 0 || check_size(scope, shape, span_join(sizes.items[0]->span, LAST(sizes)->span))
               ? shape
               : faulty;
}

static Shape with_first_axis(Shape inner, int64_t size) {
    Shape shape = {.rank = inner.rank + 1, .sizes = {size}};
    memcpy(shape.sizes + 1, inner.sizes, (size_t)inner.rank * sizeof *inner.sizes);
    return shape;
}

// Numbers are real unless some are integers and all the others are whole literals.
static const Type *common_type(Expressions elements) {
    assert(elements.count > 0); // the grammar has no empty list
    const Type *type = elements.items[0]->type;
    bool has_integer = false;
    bool has_fraction = false;
    EACH (element, elements) {
        has_integer |= element->type == &integer_type;
        has_fraction |= element->type == &real_type && !element->is_literal;
    }
    return !is_number_type(type) ? type : has_integer && !has_fraction ? &integer_type : &real_type;
}

Value lower_array(Scope *scope, const AstExpression *array, const Type *hint) {
    const AstExpressions items = array->list.items;
    Expressions elements = {0};
    Shape inner = {0};
    EACH (item, items) {
        const Value value = lower(scope, item, hint);
        if (elements.count > 0 && !shapes_match(inner, value.shape) && !is_error(value.element) &&
            !is_error(elements.items[0])) {
            error_at(scope, item->span, "this is %s, but the first item is %s", shape_in_prose(value.shape),
                     shape_in_prose(inner));
            return error_value();
        }
        inner = value.shape;
        if (!check_rank(scope, (size_t)inner.rank + 1, array->span)) {
            return error_value();
        }
        hint = hint != NULL ? hint : value.element->type;
        PUSH(elements, shift_axes(value, 1));
    }
    const Type *type = common_type(elements);
    Expressions operands = OPERANDS(axis(0));
    for (size_t index = 0; index < items.count; index++) {
        PUSH(operands, convert(scope, elements.items[index], type, items.items[index]->span));
    }
    return (Value){build((Expression){.kind = EXPR_SELECT, .type = type}, operands),
                   with_first_axis(inner, (int64_t)items.count)};
}

static Value lower_ranges(Scope *scope, const AstExpression *generator, size_t depth, const Type *hint) {
    if (depth == generator->generator.ranges.count) {
        return lower(scope, generator->generator.body, hint);
    }
    const AstRange range = generator->generator.ranges.items[depth];
    Scope *inner = loop_scope(scope, range);
    Loop *loop = LAST(inner->context.loops);
    const Span span = span_join(range.low->span, range.high->span);
    if (is_error(loop->low) || is_error(loop->high)) {
        return error_value();
    }
    const int64_t size =
        is_constant(loop->low) && is_constant(loop->high) ? turn_count(extend_loops((Loops){0}, loop)) : 0;
    if (size == 0) {
        error_at(scope, span, "the range that builds an array must be constant, and not empty");
        return error_value();
    }
    const Value element = lower_ranges(inner, generator, depth + 1, hint);
    if (!check_rank(scope, (size_t)element.shape.rank + 1, span)) {
        return error_value();
    }
    const Shape shape = with_first_axis(element.shape, size);
    if (!check_size(scope, shape, span)) {
        return error_value();
    }
    const int64_t shift = loop->low->constant.whole - 1;
    Expression *index = shift != 0 ? binary(OP_ADD, axis(0), integer_constant(shift)) : axis(0);
    return (Value){substitute(shift_axes(element, 1), loop->index, index), shape};
}

Value lower_comprehension(Scope *scope, const AstExpression *generator, const Type *hint) {
    if (generator->generator.filter != NULL) {
        error_at(scope, generator->generator.filter->span,
                 "an array has a fixed size, so it cannot be filtered")
            ->help = "filter inside 'sum', 'min' or 'max', or write [if ... then ... else 0 for ...]";
        return error_value();
    }
    return lower_ranges(scope, generator, 0, hint);
}

Expression *lower_checked_index(Scope *scope, const AstExpression *index, int64_t size, Span span) {
    return build((Expression){.kind = EXPR_INDEX_CHECK, .type = &integer_type, .span = span},
                 OPERANDS(lower_index(scope, index), integer_constant(size)));
}

Value index_value(Scope *scope, Value array, const AstExpression *indexing) {
    const AstExpressions written = indexing->list.items;
    if (is_error(array.element)) {
        return error_value();
    }
    if (written.count > (size_t)array.shape.rank) {
        error_at(scope, indexing->span, "'%s' is %s, so it takes %s", span_excerpt(indexing->list.base->span),
                 shape_in_prose(array.shape),
                 array.shape.rank == 0
                     ? "no index"
                     : format("at most %d ind%s", array.shape.rank, array.shape.rank == 1 ? "ex" : "ices"));
        return error_value();
    }
    Expressions indices = {0};
    Expressions bindings = {0};
    for (size_t index = 0; index < written.count; index++) {
        Expression *checked =
            lower_checked_index(scope, written.items[index], array.shape.sizes[index], indexing->span);
        if (is_error(checked)) {
            return error_value();
        }
        // A variable's element uses its index once; any other array may use it several times.
        PUSH(indices, array.element->kind == EXPR_VARIABLE ? checked : share(checked, &bindings));
    }
    Value selected = select_elements(array, indices, (Shape){0});
    selected.element = wrap_shared(selected.element, bindings);
    return selected;
}

Expression *reduce_array(Operation operation, Value array) {
    Loops loops = {0};
    Expression *total = element_at(array, add_loops(&loops, array.shape));
    for (size_t depth = loops.count; depth-- > 0;) {
        const Loop *loop = loops.items[depth];
        total = reduce(operation, loop->index, OPERANDS(loop->low, loop->high, truth(true), total));
    }
    return total;
}

static Expression *reduce_generator(Scope *scope, Operation operation, const AstExpression *generator,
                                    size_t depth, TermMaker *term) {
    Scope *inner = loop_scope(scope, generator->generator.ranges.items[depth]);
    const Loop *loop = LAST(inner->context.loops);
    Expression *filter = truth(true);
    Expression *body = NULL;
    if (depth + 1 < generator->generator.ranges.count) {
        body = reduce_generator(inner, operation, generator, depth + 1, term);
    } else {
        filter = generator->generator.filter != NULL
                     ? lower_scalar(inner, generator->generator.filter, &boolean_type)
                     : filter;
        inner->reachable = is_static(filter) ? binary(OP_AND, inner->reachable, filter) : inner->reachable;
        body = term(scope, lower_scalar(inner, generator->generator.body, NULL),
                    generator->generator.body->span);
    }
    return with_span(reduce(operation, loop->index, OPERANDS(loop->low, loop->high, filter, body)),
                     generator->span);
}

Expression *lower_reduction(Scope *scope, Operation operation, const AstExpression *subject,
                            TermMaker *term) {
    if (subject->kind == AST_GENERATOR) {
        return reduce_generator(scope, operation, subject, 0, term);
    }
    Value array = lower(scope, subject, NULL);
    if (array.shape.rank == 0 && !is_error(array.element)) {
        error_at(scope, subject->span,
                 "expected an array or 'x[i] for i in 1..n', but this is a single value");
        return error_expression();
    }
    array.element = term(scope, array.element, subject->span);
    return reduce_array(operation, array);
}
