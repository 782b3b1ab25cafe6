// The rules of differentiation for one node.
#ifndef DIFFERENTIATE_H
#define DIFFERENTIATE_H

#include "system/expression.h"

// The derivative of a smooth operation by one of its operands.
Expression *partial_derivative(const Expression *operation, size_t operand_index);
// The product of a reduction's other factors.
Expression *other_factors(const Expression *product);
Expression *times(Expression *a, Expression *b);

#endif
