// The elements are sorted one by one, and the regular stretches of that order are rolled up into loops again.
#include "passes/interleave.h"

#include "passes/coverage.h"
#include "passes/elements.h"

typedef enum { UNSEEN, OPEN, DONE } Progress;

// A variable of the block.
typedef struct {
    const Variable *variable;
    Expressions conditions; // of its equations
    Instance **instances;
    unsigned char *progress;
} Member;

typedef struct {
    const Member *member;
    int64_t element;
} Element;
typedef VECTOR(Element) Elements;

// An element whose needs are being met.
typedef struct {
    Element element;
    size_t first_need;
} Visit;

typedef struct {
    ElementReader reader;
    AddressMap members; // by their variables
    Elements needs;
    VECTOR(Visit) path;
    VECTOR(Instance *) order;
} Sorter;

static bool is_member(ElementReader *reader, const Variable *variable) {
    return address_get(&((Sorter *)reader)->members, variable) != NULL;
}

static void note_need(ElementReader *reader, const Variable *variable, int64_t element) {
    Sorter *sorter = (Sorter *)reader;
    PUSH(sorter->needs, (Element){address_get(&sorter->members, variable), element});
}

// Binds the indices from `depth` on, on the stack, since there may be millions of instances.
static void find_needs_of_instance(Sorter *sorter, const Member *member, const Instance *instance,
                                   size_t depth, const Binding *turn) {
    const Loops loops = instance->equation->context.loops;
    if (depth < loops.count) {
        const Binding inner = {loops.items[depth]->index, {.whole = instance->turn[depth]}, turn};
        find_needs_of_instance(sorter, member, instance, depth + 1, &inner);
    } else {
        read_elements(&sorter->reader, instance->equation->value, turn);
        read_elements(&sorter->reader, member->conditions.items[instance->place], turn);
    }
}

static unsigned char *progress_of(Element element) {
    return &element.member->progress[element.element];
}

// The last one that always applies, and those after it.
static Instance *instances_of(Element element) {
    Instance *first = element.member->instances[element.element];
    for (Instance *instance = first; instance != NULL; instance = instance->next) {
        first = has_value(element.member->conditions.items[instance->place], 1) ? instance : first;
    }
    return first;
}

static void open_element(Sorter *sorter, Element element) {
    *progress_of(element) = OPEN;
    PUSH(sorter->path, (Visit){element, sorter->needs.count});
    for (const Instance *instance = instances_of(element); instance != NULL; instance = instance->next) {
        find_needs_of_instance(sorter, element.member, instance, 0, NULL);
    }
}

// The model that closes the loop cannot declare what belongs to a component.
static const char *name_to_declare(Element again) {
    const char *name = again.member->variable->name;
    return strchr(name, '.') != NULL ? strrchr(name, '.') + 1 : name;
}

static void report_cycle(const Sorter *sorter, Element again, Diagnostics *diagnostics) {
    enum { MOST_NAMED = 12 };
    Strings names = {0};
    bool has_terms_only = true;
    EACH (visit, sorter->path) {
        if (names.count > 0 ||
            (visit.element.member == again.member && visit.element.element == again.element)) {
            has_terms_only &= visit.element.member->variable->role == ROLE_TERM;
            if (names.count <= MOST_NAMED) {
                PUSH(names, names.count < MOST_NAMED
                                ? element_name(visit.element.member->variable, visit.element.element)
                                : "...");
            }
        }
    }
    Diagnostic *error =
        report_error(diagnostics, instances_of(again)->equation->span, "%s: %s -> %s",
                     has_terms_only ? "these equations form an algebraic loop"
                                    : "these initial values depend on each other",
                     join(names, " -> "), element_name(again.member->variable, again.element));
    error->label = "each needs the next before it has a value";
    error->help = has_terms_only ? format("declare one of them as 'unknown %s', and write its equation under "
                                          "'constraint'; or break the "
                                          "loop with a state, or a 'delay' that has a third argument",
                                          name_to_declare(again))
                                 : "give one of them a value of its own";
}

// A depth-first search with its own stack, since a chain may be a million elements long.
static bool sort_from(Sorter *sorter, Element root, Diagnostics *diagnostics) {
    open_element(sorter, root);
    while (sorter->path.count > 0) {
        const Visit visit = LAST(sorter->path);
        if (sorter->needs.count == visit.first_need) {
            *progress_of(visit.element) = DONE;
            for (Instance *instance = instances_of(visit.element); instance != NULL;
                 instance = instance->next) {
                PUSH(sorter->order, instance);
            }
            sorter->path.count--;
            continue;
        }
        const Element need = sorter->needs.items[--sorter->needs.count];
        if (*progress_of(need) == OPEN) {
            report_cycle(sorter, need, diagnostics);
            return false;
        }
        if (*progress_of(need) == UNSEEN) {
            open_element(sorter, need);
        }
    }
    return true;
}

// Whether `later` is to `middle` as `middle` is to `earlier`.
static bool keeps_stride(const Instance *earlier, const Instance *middle, const Instance *later) {
    if (earlier->equation != middle->equation || middle->equation != later->equation) {
        return false;
    }
    for (size_t depth = 0; depth < later->equation->context.loops.count; depth++) {
        if (later->turn[depth] - middle->turn[depth] != middle->turn[depth] - earlier->turn[depth]) {
            return false;
        }
    }
    return true;
}

// How often the first `period` instances repeat with constant strides; 1 unless it is at least 3.
static size_t count_repeats(Instance *const *order, size_t count, size_t period) {
    size_t end = 2 * period;
    while (end < count && keeps_stride(order[end - 2 * period], order[end - period], order[end])) {
        end++;
    }
    return end >= 3 * period && end <= count ? end / period : 1;
}

// The equation for `first`, and if there is a loop for those that follow it at the stride up to `second`.
static Provision roll_up(const Sorter *sorter, const Instance *first, const Instance *second, Loop *loop) {
    Equation *equation = duplicate(first->equation, sizeof *equation);
    Variables indices = {0};
    Expressions values = {0};
    for (size_t depth = 0; depth < equation->context.loops.count; depth++) {
        const int64_t stride = loop != NULL ? second->turn[depth] - first->turn[depth] : 0;
        Expression *start = integer_constant(first->turn[depth]);
        PUSH(indices, equation->context.loops.items[depth]->index);
        PUSH(values,
             stride == 0
                 ? start
                 : binary(OP_ADD, binary(OP_MULTIPLY, integer_constant(stride), read_scalar(loop->index)),
                          start));
    }
    equation->context.loops = loop != NULL ? extend_loops((Loops){0}, loop) : (Loops){0};
    equation->is_whole = false;
    equation->value = substitute_all(equation->value, indices.items, values.items, values.count);

    equation->indices = (Expressions){0};
    EACH (index, first->equation->indices) {
        PUSH(equation->indices, substitute_all(index, indices.items, values.items, values.count));
    }
    const Member *member = address_get(&sorter->members, equation->target);
    Expression *condition = member->conditions.items[first->place];
    return (Provision){equation, substitute_all(condition, indices.items, values.items, values.count)};
}

static Provisions roll_up_all(const Sorter *sorter, size_t longest_period) {
    Instance *const *order = sorter->order.items;
    size_t count = sorter->order.count;
    Provisions provisions = {0};
    while (count > 0) {
        size_t period = 1;
        size_t repeats = 1;
        for (size_t trial = 1; trial <= longest_period && 3 * trial <= count; trial++) {
            const size_t found = count_repeats(order, count, trial);
            if (found > 1 && found * trial > repeats * period) {
                period = trial;
                repeats = found;
            }
        }
        Loop *loop =
            repeats > 1 ? new_loop("k", integer_constant(0), integer_constant((int64_t)repeats - 1)) : NULL;
        for (size_t index = 0; index < period; index++) {
            PUSH(provisions,
                 roll_up(sorter, order[index], loop != NULL ? order[index + period] : NULL, loop));
        }
        order += period * repeats;
        count -= period * repeats;
    }
    return provisions;
}

static Member *describe_member(const Block *block, const Variable *variable) {
    Equations own = {0};
    Expressions conditions = {0};
    EACH (provision, block->provisions) {
        if (provision.equation->target == variable) {
            PUSH(own, provision.equation);
            PUSH(conditions, provision.condition);
        }
    }
    return NEW(Member, variable, conditions, list_instances(variable, own),
               allocate((size_t)element_count(variable)));
}

void interleave(Block *block, Diagnostics *diagnostics) {
    enum { LONGEST_PERIOD = 32 };
    Sorter sorter = {.reader = {is_member, note_need}};
    EACH (variable, block->variables) {
        address_put(&sorter.members, variable, describe_member(block, variable));
    }
    EACH (variable, block->variables) {
        for (Element root = {address_get(&sorter.members, variable), 0};
             root.element < element_count(variable); root.element++) {
            if (*progress_of(root) == UNSEEN && !sort_from(&sorter, root, diagnostics)) {
                return;
            }
        }
    }
    const size_t count = block->provisions.count;
    block->provisions = roll_up_all(&sorter, 2 * count < LONGEST_PERIOD ? 2 * count : LONGEST_PERIOD);
}
