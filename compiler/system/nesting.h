// Puts statements inside loops and under conditions. An empty body or a false condition adds nothing, a true
// condition adds no `if`, and one that is like the last statement's joins that.
#ifndef NESTING_H
#define NESTING_H

#include "system/variable.h"

void add_if(Statements *statements, Expression *condition, Statements body);
void add_in_loops(Statements *statements, Loops loops, Statements body);
// The condition goes inside the loops.
void add_in_context(Statements *statements, Loops loops, Expression *condition, Statements body);
// The same, but the body joins the last statement's loops where those are the same.
void merge_into_context(Statements *statements, Loops loops, Expression *condition, Statements body);

#endif
