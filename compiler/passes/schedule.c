// Tarjan's algorithm (1972) finds the groups of variables that read one another, in a usable order.
#include "passes/schedule.h"

#include "passes/interleave.h"

typedef struct {
    size_t visited; // from 1
    size_t lowest;  // the earliest visit that it can reach
    bool is_on_stack;
    bool reads_itself;
    Equations equations;
} Node;

typedef struct {
    Diagnostics *diagnostics;
    bool is_initial;
    Schedule schedule;
    Node *nodes;
    Variables stack;
    size_t visits;
} Sorter;

// Initial values may use the terms of any submodel.
static Expression *condition_of(const Sorter *sorter, const Equation *equation) {
    const Variable *target = equation->target;
    if (target->role != ROLE_TERM) {
        return truth(true);
    }
    return mode_condition(equation->context.mode,
                          sorter->is_initial || target->is_read_while_inactive ? target->mode : NULL);
}

// In order of precedence, less those that a later one always overrides.
static Equations equations_of(const Sorter *sorter, const Variable *variable) {
    const Equations given = variable->role == ROLE_TERM ? variable->definitions : variable->initial;
    Equations equations = {0};
    for (Precedence precedence = PRECEDENCE_DEFAULT; precedence <= PRECEDENCE_SET; precedence++) {
        EACH (original, given) {
            if (original->precedence == precedence) {
                Equation *equation = duplicate(original, sizeof *original);
                equation->condition = condition_of(sorter, equation);
                if (equation->is_whole && has_value(equation->condition, 1)) {
                    equations.count = 0;
                }
                PUSH(equations, equation);
            }
        }
    }
    return equations;
}

static bool is_scheduled(const Sorter *sorter, const Variable *variable) {
    const bool has_initial_value =
        variable->role == ROLE_PARAMETER || variable->role == ROLE_STATE || variable->role == ROLE_RESOURCE;
    return variable->role == ROLE_TERM || (sorter->is_initial && has_initial_value);
}

static void collect_variable(const Expression *expression, void *context) {
    if (expression->kind == EXPR_VARIABLE) {
        PUSH(*(Variables *)context, expression->variable);
    }
}

// A cycle among terms alone has been reported with the terms.
static bool is_news(const Sorter *sorter, const Block *block) {
    EACH (variable, block->variables) {
        if (!sorter->is_initial || variable->role != ROLE_TERM) {
            return true;
        }
    }
    return false;
}

static void close_block(Sorter *sorter, const Variable *root) {
    Block *block = NEW(Block, .number = sorter->schedule.blocks.count);
    size_t first = sorter->stack.count - 1;
    while (sorter->stack.items[first] != root) {
        first--;
    }
    for (size_t index = first; index < sorter->stack.count; index++) {
        Variable *variable = sorter->stack.items[index];
        Node *node = &sorter->nodes[variable->number];
        node->is_on_stack = false;
        sorter->schedule.block_of[variable->number] = block;
        block->is_cyclic |= node->reads_itself || index > first;
        PUSH(block->variables, variable);
        EACH (equation, node->equations) {
            PUSH(block->equations, equation);
        }
    }
    sorter->stack.count = first;
    if (block->is_cyclic) {
        interleave(block, &sorter->schedule,
                   is_news(sorter, block) ? sorter->diagnostics : &(Diagnostics){0});
    }
    PUSH(sorter->schedule.blocks, block);
}

static void sort_from(Sorter *sorter, Variable *variable) {
    Node *node = &sorter->nodes[variable->number];
    sorter->visits++;
    *node = (Node){sorter->visits, sorter->visits, .is_on_stack = true,
                   .equations = equations_of(sorter, variable)};
    PUSH(sorter->stack, variable);
    Variables reads = {0};
    EACH (equation, node->equations) {
        visit(equation->value, collect_variable, &reads);
        visit(equation->condition, collect_variable, &reads);
    }
    EACH (read, reads) {
        if (!is_scheduled(sorter, read)) {
            continue;
        }
        const Node *other = &sorter->nodes[read->number];
        if (other->visited == 0) {
            sort_from(sorter, read);
        }
        node->lowest = other->is_on_stack && other->lowest < node->lowest ? other->lowest : node->lowest;
        node->reads_itself |= read == variable;
    }
    if (node->lowest == node->visited) {
        close_block(sorter, variable);
    }
}

static Schedule make_schedule(const System *system, Diagnostics *diagnostics, bool is_initial) {
    Sorter sorter = {
        .diagnostics = diagnostics,
        .is_initial = is_initial,
        .schedule.block_of = allocate(system->variables.count * sizeof(Block *)),
        .nodes = allocate(system->variables.count * sizeof(Node)),
    };
    EACH (variable, system->variables) {
        if (is_scheduled(&sorter, variable) && sorter.nodes[variable->number].visited == 0) {
            sort_from(&sorter, variable);
        }
    }
    return sorter.schedule;
}

Schedule schedule_terms(const System *system, Diagnostics *diagnostics) {
    return make_schedule(system, diagnostics, false);
}

Schedule schedule_initial_values(const System *system, Diagnostics *diagnostics) {
    return make_schedule(system, diagnostics, true);
}
