#include "constraints/incidence.h"

#include "passes/demand.h"
#include "passes/elements.h"

typedef struct {
    ElementReader reader;
    const Mode *scene;
    Incidence incidence;
    AddressMap first_columns; // of each unknown
    AddressMap term_columns;  // of each term that reads any: what each of its elements reads
    Numbers found;            // by the element at hand
    size_t *found_in;         // by a column, the last search that found it
    size_t search;
    Provisions stretch;
    const Constraint *constraint;
} Finder;

static bool is_active_in(const Mode *mode, const Mode *scene) {
    if (mode == NULL) {
        return true;
    }
    const Mode *chosen = mode->siblings->items[0];
    for (const Mode *outer = scene; outer != NULL; outer = outer->parent) {
        chosen = outer->siblings == mode->siblings ? outer : chosen;
    }
    return chosen == mode && is_active_in(mode->parent, scene);
}

static bool leads_to_unknown(ElementReader *reader, const Variable *variable) {
    const Finder *finder = (Finder *)reader;
    return address_get(&finder->first_columns, variable) != NULL ||
           address_get(&finder->term_columns, variable) != NULL;
}

static void note_column(Finder *finder, size_t column) {
    if (finder->found_in[column] != finder->search) {
        finder->found_in[column] = finder->search;
        PUSH(finder->found, column);
    }
}

static void note_element(ElementReader *reader, const Variable *variable, int64_t element) {
    Finder *finder = (Finder *)reader;
    const size_t *first = address_get(&finder->first_columns, variable);
    if (first != NULL) {
        note_column(finder, *first + (size_t)element);
        return;
    }
    const Numbers *of_elements = address_get(&finder->term_columns, variable);
    EACH (column, of_elements[element]) {
        note_column(finder, column);
    }
}

static void start_search(Finder *finder) {
    finder->search++;
    finder->found.count = 0;
}

static void trace_element(Finder *finder, const Equation *equation, const Binding *turn) {
    const int64_t element = evaluate_element(equation->target, equation->indices, turn);
    if (element < 0 || !is_active_in(equation->context.mode, finder->scene)) {
        return;
    }
    start_search(finder);
    read_elements(&finder->reader, equation->value, turn);
    Numbers *of_elements = address_get(&finder->term_columns, equation->target);
    const size_t count = finder->found.count;
    of_elements[element] = (Numbers){duplicate(finder->found.items, count * sizeof(size_t)), count, count};
}

static bool trace_stretch(const Binding *turn, void *context) {
    Finder *finder = context;
    EACH (provision, finder->stretch) {
        trace_element(finder, provision.equation, turn);
    }
    return true;
}

// The equations that take their turns together: one, unless they are interleaved in one loop.
static Provisions stretch_from(const Block *block, size_t first) {
    Provisions stretch = {block->provisions.items + first, 1, 0};
    const Loops loops = stretch.items[0].equation->context.loops;
    while (block->is_cyclic && loops.count == 1 && first + stretch.count < block->provisions.count) {
        const Loops next = stretch.items[stretch.count].equation->context.loops;
        if (next.count != 1 || next.items[0] != loops.items[0]) {
            break;
        }
        stretch.count++;
    }
    return stretch;
}

typedef struct {
    Finder *finder;
    bool is_found;
} Scout;

static void note_lead(const Expression *expression, void *context) {
    Scout *scout = context;
    scout->is_found |=
        expression->kind == EXPR_VARIABLE && leads_to_unknown(&scout->finder->reader, expression->variable);
}

// The elements of a block come in an order in which each follows those that it reads.
static void trace_block(Finder *finder, const Block *block) {
    Scout scout = {.finder = finder};
    visit_block(block, note_lead, &scout);
    if (!scout.is_found) {
        return;
    }
    EACH (term, block->variables) {
        address_put(&finder->term_columns, term,
                    allocate((size_t)(element_count(term) + 1) * sizeof(Numbers)));
    }
    for (size_t first = 0; first < block->provisions.count; first += finder->stretch.count) {
        finder->stretch = stretch_from(block, first);
        const Loops loops = finder->stretch.items[0].equation->context.loops;
        for_each_turn(loops.items, loops.count, NULL, trace_stretch, finder);
    }
}

static bool add_row(const Binding *turn, void *context) {
    Finder *finder = context;
    Incidence *incidence = &finder->incidence;
    start_search(finder);
    read_elements(&finder->reader, finder->constraint->left, turn);
    read_elements(&finder->reader, finder->constraint->right, turn);
    PUSH(incidence->rows,
         (Row){finder->constraint, incidence->reads.count, incidence->reads.count + finder->found.count});
    PUSH_ALL(incidence->reads, finder->found);
    return true;
}

static void add_columns_of(Finder *finder, Variable *unknown) {
    address_put(&finder->first_columns, unknown, NEW(size_t, finder->incidence.columns.count));
    for (int64_t element = 0; element < element_count(unknown); element++) {
        PUSH(finder->incidence.columns, (UnknownElement){unknown, element});
    }
}

Incidence find_incidence(const Schedule *terms, Variables unknowns, Constraints constraints,
                         const Mode *scene) {
    Finder finder = {{leads_to_unknown, note_element}, .scene = scene};
    EACH (unknown, unknowns) {
        if (is_active_in(unknown->mode, scene)) {
            add_columns_of(&finder, unknown);
        }
    }
    finder.found_in = allocate(finder.incidence.columns.count * sizeof *finder.found_in);
    EACH (block, blocks_read_by(terms, constraints)) {
        trace_block(&finder, block);
    }
    EACH (constraint, constraints) {
        const Context context = constraint->context;
        finder.constraint = constraint;
        if (is_active_in(context.mode, scene)) {
            for_each_turn(context.loops.items, context.loops.count, NULL, add_row, &finder);
        }
    }
    return finder.incidence;
}

Blocks blocks_read_by(const Schedule *terms, Constraints constraints) {
    Demand demand = {.terms.schedule = terms};
    EACH (constraint, constraints) {
        demand_expression(&demand, constraint->left);
        demand_expression(&demand, constraint->right);
    }
    sort_demand(&demand);
    return demand.blocks;
}
