// Tarjan's algorithm (1972) finds the groups of variables that read one another, in a usable order.
#include "passes/schedule.h"

#include "passes/interleave.h"

typedef struct {
    size_t visited; // from 1
    size_t lowest;  // the earliest visit that it can reach
    bool is_on_stack;
    bool reads_itself;
    Provisions provisions;
} Node;

typedef struct {
    Diagnostics *diagnostics;
    bool is_initial;
    Set awake;
    Schedule schedule;
    Node *nodes;
    Variables stack;
    size_t visits;
} Sorter;

static void keep_awake(const Expression *expression, void *awake) {
    if (expression->kind == EXPR_VARIABLE && set_add(awake, expression->variable)) {
        EACH (equation, expression->variable->definitions) {
            visit(equation->value, keep_awake, awake);
        }
    }
}

// A submodel's terms are normally worked out only while it is active. One that is read from outside is
// always worked out, from the frozen states, and so is all that it reads.
static Set find_awake_terms(const System *system) {
    Set awake = {0};
    EACH (variable, system->variables) {
        if (variable->is_read_while_inactive) {
            keep_awake(read_scalar(variable), &awake);
        }
    }
    EACH (delay, system->delays) {
        visit(delay->signal, keep_awake, &awake);
        visit(delay->lag, keep_awake, &awake);
    }
    EACH (wait, system->waits) {
        visit(wait->condition, keep_awake, &awake);
    }
    return awake;
}

// Initial values may use the terms of any submodel.
static Expression *condition_of(const Sorter *sorter, const Equation *equation) {
    const Variable *target = equation->target;
    if (target->role != ROLE_TERM) {
        return truth(true);
    }
    return mode_condition(equation->context.mode,
                          sorter->is_initial || set_has(&sorter->awake, target) ? target->mode : NULL);
}

// In order of precedence, less those that a later one always overrides.
static Provisions provisions_of(const Sorter *sorter, const Variable *variable) {
    static const Precedence ranks[] = {PRECEDENCE_DEFAULT, PRECEDENCE_GIVEN, PRECEDENCE_SET};
    Provisions provisions = {0};
    for (size_t rank = 0; rank < COUNT_OF(ranks); rank++) {
        EACH (equation, variable->role == ROLE_TERM ? variable->definitions : variable->initial) {
            if (equation->precedence == ranks[rank]) {
                Expression *condition = condition_of(sorter, equation);
                if (equation->is_whole && has_value(condition, 1)) {
                    provisions.count = 0;
                }
                PUSH(provisions, (Provision){equation, condition});
            }
        }
    }
    return provisions;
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
        sorter->schedule.block_of.items[variable->number] = block;
        block->is_cyclic |= node->reads_itself || index > first;
        PUSH(block->variables, variable);
        PUSH_ALL(block->provisions, node->provisions);
    }
    sorter->stack.count = first;
    if (block->is_cyclic) {
        interleave(block, is_news(sorter, block) ? sorter->diagnostics : &(Diagnostics){0});
    }
    PUSH(sorter->schedule.blocks, block);
}

static void sort_from(Sorter *sorter, Variable *variable) {
    Node *node = &sorter->nodes[variable->number];
    sorter->visits++;
    *node = (Node){sorter->visits, sorter->visits, .is_on_stack = true,
                   .provisions = provisions_of(sorter, variable)};
    PUSH(sorter->stack, variable);
    Variables reads = {0};
    visit_block(&(Block){.provisions = node->provisions}, collect_variable, &reads);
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

static const Schedule *make_schedule(const System *system, Diagnostics *diagnostics, bool is_initial) {
    const size_t count = system->variables.count;
    Sorter sorter = {
        .diagnostics = diagnostics,
        .is_initial = is_initial,
        .schedule.block_of = {allocate(count * sizeof(Block *)), count, count},
        .nodes = allocate(count * sizeof(Node)),
    };
    if (!is_initial) {
        sorter.awake = find_awake_terms(system);
    }
    EACH (variable, system->variables) {
        if (is_scheduled(&sorter, variable) && sorter.nodes[variable->number].visited == 0) {
            sort_from(&sorter, variable);
        }
    }
    return duplicate(&sorter.schedule, sizeof sorter.schedule);
}

const Schedule *schedule_terms(const System *system, Diagnostics *diagnostics) {
    return make_schedule(system, diagnostics, false);
}

const Schedule *schedule_initial_values(const System *system, Diagnostics *diagnostics) {
    return make_schedule(system, diagnostics, true);
}
