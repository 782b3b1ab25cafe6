// A value is an array of any rank, scalars included, held as the expression for one element. The element's
// indices are placeholders, the axes: indexing replaces them, and arithmetic on whole arrays is just
// arithmetic on the elements.
#ifndef VALUE_H
#define VALUE_H

#include "support/limits.h"
#include "system/variable.h"

typedef struct {
    int rank;
    int64_t sizes[MOST_DIMENSIONS];
} Shape;

typedef struct {
    Expression *element;
    Shape shape;
} Value;

static inline Value scalar(Expression *element) {
    return (Value){.element = element};
}

static inline Value error_value(void) {
    return scalar(error_expression());
}

Expression *axis(int number);

bool shapes_match(Shape a, Shape b);
// "a single value", "an array of 3", "a 3 by 4 array"
const char *shape_in_prose(Shape shape);
// "[3,4]", or nothing.
const char *shape_suffix(Shape shape);

// Fixes the first axes. The indices may themselves use axes, up to those of `leading`, which come first in
// the result.
Value select_elements(Value array, Expressions indices, Shape leading);

// Renumbers the axes to make room for `count` before them.
Expression *shift_axes(Value value, int count);

// Adds loops over a shape, and returns the element at their indices.
Expressions add_loops(Loops *loops, Shape shape);
Expression *element_at(Value value, Expressions indices);

// The reverse: makes axes of the indices that add_loops gave.
Expression *with_axes(Expression *element, Expressions indices);

// Those of a value with one axis. A single value is a list of one.
Expressions list_elements(Value list);

// The same number as an integer if it is sure to be whole, else NULL.
Expression *as_integer(Expression *number);

// Takes out the conditions under which the parts of an expression exist. Returns what is left.
Expression *split_presence(Expression *expression, Expression **presence);
Expression *partial(Expression *value, Expression *presence);

#endif
