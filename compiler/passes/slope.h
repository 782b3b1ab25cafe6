// The rules of differentiation, one node at a time. At a kink they give a slope from that of one side to that
// of the other, and at a jump that which holds on either side of it.
#ifndef SLOPE_H
#define SLOPE_H

#include "system/expression.h"

// Whether a node only ever jumps, as `floor` and all whole values do, so that its operands add no slope.
bool is_stepwise(const Expression *node);

// The derivative of an operation, a table or a past value by one of its real operands, or of a sum or a
// product by the term of one turn. An error if there is none.
Expression *slope_of(const Expression *node, size_t operand_index);

// Whether a reduction is one of its terms, as a least or a greatest is. Of terms that tie, the first counts.
bool picks_one_term(const Expression *reduction);

// A product, in which a factor of -1 is a negation.
Expression *times(Expression *a, Expression *b);

#endif
