// By Tarjan's algorithm (1972), on a graph in which an unknown needs all that its constraints read.
#include "constraints/grouping.h"

typedef struct {
    Variables needs;
    size_t visited; // from 1
    size_t lowest;  // the earliest visit that it can reach
    Group *group;
} Node;

typedef struct {
    Node *nodes; // by a variable's number
    Variables stack;
    size_t visits;
    Groups groups;
} Sorter;

static void add_needs(Sorter *sorter, const Reduction *reduction, const Constraint *constraint,
                      Variables partners) {
    Variables needs = {0};
    PUSH_ALL(needs, partners);
    EACH (block, blocks_read_by(reduction->terms, (Constraints){&constraint, 1, 1})) {
        if (block->variables.items[0]->is_unknown) {
            PUSH(needs, block->variables.items[0]);
        }
    }
    EACH (partner, partners) {
        PUSH_ALL(sorter->nodes[partner->number].needs, needs);
    }
}

static void close_group(Sorter *sorter, const Variable *root) {
    Group *group = allocate(sizeof *group);
    for (Variable *unknown = NULL; unknown != root;) {
        unknown = sorter->stack.items[--sorter->stack.count];
        sorter->nodes[unknown->number].group = group;
    }
    PUSH(sorter->groups, group);
}

static void sort_from(Sorter *sorter, Variable *unknown) {
    Node *node = &sorter->nodes[unknown->number];
    node->visited = ++sorter->visits;
    node->lowest = node->visited;
    PUSH(sorter->stack, unknown);
    EACH (need, node->needs) {
        const Node *other = &sorter->nodes[need->number];
        if (other->visited == 0) {
            sort_from(sorter, need);
        }
        node->lowest = other->group == NULL && other->lowest < node->lowest ? other->lowest : node->lowest;
    }
    if (node->lowest == node->visited) {
        close_group(sorter, unknown);
    }
}

Groups sort_into_groups(const Reduction *reduction) {
    Sorter sorter = {.nodes = allocate(reduction->terms->block_of.count * sizeof(Node))};
    EACH (constraint, reduction->constraints) {
        const Variables *partners = address_get(&reduction->determined, constraint);
        if (partners != NULL) {
            add_needs(&sorter, reduction, constraint, *partners);
        }
    }
    EACH (unknown, reduction->unknowns) {
        if (sorter.nodes[unknown->number].visited == 0) {
            sort_from(&sorter, unknown);
        }
        PUSH(sorter.nodes[unknown->number].group->unknowns, unknown);
    }
    EACH (constraint, reduction->constraints) {
        const Variables *partners = address_get(&reduction->determined, constraint);
        if (partners != NULL) {
            PUSH(sorter.nodes[partners->items[0]->number].group->constraints, constraint);
        }
    }
    return sorter.groups;
}
