#include "implicit/group.h"

#include "implicit/expansion.h"
#include "implicit/factoring.h"

#include <string.h>

void gest_group_create(gest_group *group, gest_run *run, const gest_group_code *code) {
    gest_context *context = &run->context;
    group->run = run;
    group->code = code;
    group->slots = gest_allocate(context, gest_slot_count(group), sizeof *group->slots);
    group->anchor = gest_allocate(context, gest_slot_count(group), sizeof *group->anchor);
    group->guesses = gest_allocate(context, code->unknown_count, sizeof *group->guesses);
    group->unknowns = gest_allocate(context, code->unknown_count, sizeof *group->unknowns);
    group->rows = gest_allocate(context, code->row_count, sizeof *group->rows);
    group->partials = gest_new_rows(&run->solver, gest_slot_count(group), code->term_count);
    gest_partition_create(group);
}

void gest_group_reset(gest_group *group) {
    group->is_solved = false;
    group->is_fresh = false;
    group->has_anchor = false;
    group->seeks_own_branch = false;
    memset(group->unknowns, 0, group->code->unknown_count * sizeof *group->unknowns);
    gest_forget_blocks(group);
    gest_forget_series(group);
}

void gest_leave_out(gest_group *group, size_t unknown) {
    group->unknowns[unknown].is_left_out = true;
}

void gest_put_row(gest_group *group, size_t row, double left, double right) {
    const gest_row partials = gest_close_row(group->partials);
    double size = fabs(left) + fabs(right);
    for (size_t index = partials.first; index < partials.end; index++) {
        const gest_entry entry = group->partials->entries[index];
        size += fabs(entry.value * group->slots[entry.column]);
    }
    group->rows[row] = (gest_group_row){true, partials, left - right, size};
}

bool gest_evaluate_group(gest_group *group) {
    for (size_t row = 0; row < group->code->row_count; row++) {
        group->rows[row].is_in_force = false;
    }
    for (size_t unknown = 0; unknown < group->code->unknown_count; unknown++) {
        group->unknowns[unknown].is_left_out = false;
    }
    gest_clear_rows(group->partials);
    group->code->find_rows(group->run, group->slots, group->partials, group);
    return gest_review_blocks(group);
}

void gest_set_anchor(gest_group *group) {
    memcpy(group->anchor, group->slots, gest_slot_count(group) * sizeof *group->anchor);
    group->has_anchor = true;
    GEST_EACH (block, group->partition.blocks) {
        const bool has_branches = group->code->linearity == GEST_NONLINEAR && gest_factor_block(group, block);
        block->anchor_orientation = has_branches ? block->orientation : 0;
    }
    for (size_t unknown = 0; unknown < group->code->unknown_count; unknown++) {
        group->unknowns[unknown].peak =
            gest_larger(group->unknowns[unknown].peak, fabs(group->slots[unknown]));
    }
    gest_forget_series(group);
}
