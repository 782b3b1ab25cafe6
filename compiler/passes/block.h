// Equations in an order in which they can be worked out.
#ifndef BLOCK_H
#define BLOCK_H

#include "system/variable.h"

// An equation, and the condition under which it applies.
typedef struct {
    Equation *equation;
    Expression *condition;
} Provision;
typedef VECTOR(Provision) Provisions;

// Equations that are worked out together, in this order. A later one overrides an earlier.
typedef struct {
    Variables variables;
    Provisions provisions;
    bool is_cyclic; // elements of arrays depend on one another, and their loops are interleaved
    size_t number;
    bool is_held; // see held.h
} Block;
typedef VECTOR(Block *) Blocks;

// Blocks, each after all that it reads.
typedef struct Schedule {
    Blocks blocks;
    Blocks block_of; // by a variable's number
} Schedule;

// NULL if the schedule does not work the variable out.
static inline Block *block_of(const Schedule *schedule, const Variable *variable) {
    return is_local(variable) ? NULL : schedule->block_of.items[variable->number];
}

// Visits all that its equations and their conditions read.
static inline void visit_block(const Block *block, Visitor *visitor, void *context) {
    EACH (provision, block->provisions) {
        visit(provision.equation->value, visitor, context);
        visit(provision.condition, visitor, context);
    }
}

// Puts a block in the place of that which has its number.
static inline void replace_block(Schedule *schedule, Block *block) {
    schedule->blocks.items[block->number] = block;
    EACH (variable, block->variables) {
        schedule->block_of.items[variable->number] = block;
    }
}

// The two lists are the copy's own, so blocks may be replaced or added.
static inline Schedule *copy_schedule(const Schedule *schedule) {
    const size_t blocks = schedule->blocks.count;
    const size_t variables = schedule->block_of.count;
    return NEW(Schedule, {duplicate(schedule->blocks.items, blocks * sizeof(Block *)), blocks, blocks},
               {duplicate(schedule->block_of.items, variables * sizeof(Block *)), variables, variables});
}

#endif
