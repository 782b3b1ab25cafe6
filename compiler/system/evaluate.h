// What can be known of an expression before the model runs.
#ifndef EVALUATE_H
#define EVALUATE_H

#include "system/variable.h"

// The values of variables without indices, innermost first. NULL binds nothing.
typedef struct Binding {
    const Variable *variable;
    Constant value;
    const struct Binding *outer;
} Binding;

// NULL if it is not bound.
const Constant *bound_value(const Binding *bindings, const Variable *variable);

// Works out an expression of constants and bound variables. Returns false if it needs anything else.
bool evaluate(const Expression *expression, const Binding *bindings, Constant *result);

// Whether it is made of constants and indices alone.
bool is_static(const Expression *expression);
// The same, where every index belongs to a reduction inside it.
bool is_closed(const Expression *expression);

// Binds the indices to each turn of static loops, until the action returns false. Returns false if it did,
// or if a bound is not known.
typedef bool TurnAction(const Binding *bindings, void *context);
bool for_each_turn(Loop *const *loops, size_t count, const Binding *bindings, TurnAction *action,
                   void *context);

// The place of the element that static indices select, or -1 if one is unknown or out of range.
int64_t evaluate_element(const Variable *variable, Expressions indices, const Binding *bindings);

Range range_of(const Expression *whole_number);

// Within it, no integer operation overflows and doubles are exact.
static inline bool range_is_safe(Range range) {
    return range.low > -0x1p52 && range.high < 0x1p52 && range.low < 0x1p52 && range.high > -0x1p52;
}

// What a reduction gives when it has no terms.
Expression *empty_reduction(Operation operation, const Type *type);

#endif
