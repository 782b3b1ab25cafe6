#include "implicit/faults.h"

#include "io/buffer.h"
#include "io/names.h"

#include <stdio.h>

enum { MOST_NAMED = 4 };

const gest_constraint *gest_constraint_of(const gest_constraint *constraints, size_t row) {
    for (; row >= constraints->count; constraints++) {
        row -= constraints->count;
    }
    return constraints;
}

static const char *separator(size_t index, size_t count) {
    return index == 0 ? "" : index + 1 < count ? ", " : " and ";
}

static void add_unknowns(gest_buffer *text, const gest_group *group, const gest_block *block) {
    const size_t named = block->size > MOST_NAMED + 1 ? MOST_NAMED : block->size;
    for (size_t index = 0; index < named; index++) {
        size_t element = group->partition.unknowns[block->first + index];
        const gest_unknown_array *array = group->code->unknowns;
        for (; element >= array->count; array++) {
            element -= array->count;
        }
        char name[GEST_NAME_SIZE];
        gest_element_name(name, array->name, element);
        gest_buffer_print(text, "%s'%s'", separator(index, block->size), name);
    }
    if (named < block->size) {
        gest_buffer_print(text, " and %zu more", block->size - named);
    }
}

// Returns the site of the first.
static gest_site_id add_constraints(gest_buffer *text, const gest_group *group, const gest_block *block) {
    const gest_site *sites = group->run->context.sites;
    const size_t row_count = group->partition.is_square ? block->size : group->partition.row_count;
    gest_site_id listed[2 * MOST_NAMED] = {group->code->constraints->site};
    size_t count = 0;
    for (size_t place = block->first;
         place < block->first + row_count && count < sizeof listed / sizeof *listed; place++) {
        const gest_site_id site =
            gest_constraint_of(group->code->constraints, group->partition.rows[place])->site;
        bool is_new = true;
        for (size_t index = 0; index < count; index++) {
            is_new &= sites[listed[index]].line != sites[site].line;
        }
        listed[count] = site;
        count += is_new;
    }
    gest_buffer_print(text, "%s",
                      row_count == 1 ? "this constraint"
                      : count > 1    ? "the constraints on lines "
                                     : "these constraints");
    for (size_t index = 0; count > 1 && index < count; index++) {
        gest_buffer_print(text, "%s%d", separator(index, count), sites[listed[index]].line);
    }
    return listed[0];
}

static void put_in_words(gest_failure *failure, gest_fault_kind kind, const char *unknowns,
                         const char *constraints) {
    const char *help = NULL;
    if (kind == GEST_NOT_SQUARE) {
        snprintf(failure->message, sizeof failure->message,
                 "the number of constraints on %s does not match theirs", unknowns);
        help = "the submodels that are active together must have one constraint for each unknown";
    } else if (kind == GEST_SINGULAR) {
        snprintf(failure->message, sizeof failure->message, "%s cannot be determined by %s", unknowns,
                 constraints);
        help = "the system is singular: look for a coefficient that is 0, a constraint that repeats or "
               "contradicts others, "
               "or a level that nothing fixes, as in a circuit without a ground or a leak";
    } else if (kind == GEST_NOT_FOUND) {
        snprintf(failure->message, sizeof failure->message, "no solution of %s was found for %s", constraints,
                 unknowns);
        help = "if there is one, give a guess near it, as in 'unknown x = 2'";
    } else {
        snprintf(failure->message, sizeof failure->message, "the solution of %s for %s ceases to exist",
                 constraints, unknowns);
        help = "an unknown stays on its branch, and this one ends, jumps or grows without bound; "
               "to go on, give the quantity a state with a short lag, or switch to another submodel";
    }
    snprintf(failure->help, sizeof failure->help, "%s", help);
}

void gest_note_fault(gest_group *group, gest_fault fault) {
    gest_failure *failure = &group->run->implicit->failure;
    gest_buffer unknowns = {0};
    gest_buffer constraints = {0};
    add_unknowns(&unknowns, group, fault.block);
    failure->site = add_constraints(&constraints, group, fault.block);
    failure->has_failed = true;
    put_in_words(failure, fault.kind, gest_buffer_text(&unknowns), gest_buffer_text(&constraints));
    gest_buffer_free(&unknowns);
    gest_buffer_free(&constraints);
}

void gest_fail_by_fault(gest_run *run) {
    gest_failure *failure = &run->implicit->failure;
    failure->has_failed = false;
    gest_advise(&run->context, "%s", failure->help);
    gest_fail(&run->context, failure->site, "%s at time " GEST_TIME_FORMAT, failure->message, run->time);
}

static void fail_again(void *run) {
    gest_fail_by_fault(run);
}

void gest_explain_by_fault(gest_run *run) {
    if (run->implicit != NULL && run->implicit->failure.has_failed) {
        gest_protect(&run->context, fail_again, run);
    }
}
