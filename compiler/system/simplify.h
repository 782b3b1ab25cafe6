// Rewrites a node whose operands are already simple. No rewrite changes a result, not even by rounding.
#ifndef SIMPLIFY_H
#define SIMPLIFY_H

#include "system/expression.h"

Expression *simplify(Expression *expression);

#endif
