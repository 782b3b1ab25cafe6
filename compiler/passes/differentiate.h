// Symbolic derivatives of frozen expressions, for the Jacobian. The chain rule is applied from the result
// down to the variables, so one walk gives all the partial derivatives, and sums stay loops.
#ifndef DIFFERENTIATE_H
#define DIFFERENTIATE_H

#include "system/statement.h"

// The derivative of a smooth operation by one of its operands.
Expression *partial_derivative(const Expression *operation, size_t operand_index);

// Statements that hand the runtime each partial derivative of an expression, times `weight`.
void add_partials(Statements *statements, Expression *expression, Expression *weight);

#endif
