#include "implicit/blocks.h"

#include "implicit/factoring.h"

#include <string.h>

static size_t node_count(const gest_group *group) {
    return group->code->unknown_count + group->code->row_count;
}

static bool is_unknown(const gest_group *group, size_t node) {
    return node < group->code->unknown_count;
}

static bool takes_part(const gest_group *group, size_t node) {
    return is_unknown(group, node) ? !group->unknowns[node].is_left_out
                                   : group->rows[node - group->code->unknown_count].is_in_force;
}

void gest_partition_create(gest_group *group) {
    gest_context *context = &group->run->context;
    gest_partition *partition = &group->partition;
    const size_t unknown_count = group->code->unknown_count;
    partition->unknowns = gest_allocate(context, unknown_count, sizeof *partition->unknowns);
    partition->rows = gest_allocate(context, group->code->row_count, sizeof *partition->rows);
    partition->unknown_places = gest_allocate(context, node_count(group), sizeof *partition->unknown_places);
    partition->row_places = partition->unknown_places + unknown_count;
    partition->parents = gest_allocate(context, node_count(group), sizeof *partition->parents);
    partition->counts = gest_allocate(context, node_count(group), sizeof *partition->counts);
    partition->pivots = gest_allocate(context, unknown_count, sizeof *partition->pivots);
    partition->row_scales = gest_allocate(context, unknown_count, sizeof *partition->row_scales);
    partition->scratch = gest_allocate(context, 3 * unknown_count, sizeof *partition->scratch);
}

void gest_forget_blocks(gest_group *group) {
    gest_release_factors(group);
    group->partition.blocks.count = 0;
    group->partition.is_known = false;
}

static size_t root_of(gest_partition *partition, size_t node) {
    while (partition->parents[node] != node) {
        partition->parents[node] = partition->parents[partition->parents[node]];
        node = partition->parents[node];
    }
    return node;
}

// Returns whether they were apart. The root of a tree is its first node.
static bool join(gest_partition *partition, size_t first, size_t second) {
    first = root_of(partition, first);
    second = root_of(partition, second);
    partition->parents[first > second ? first : second] = first > second ? second : first;
    return first != second;
}

static bool join_by_rows(gest_group *group) {
    bool has_joined = false;
    for (size_t row = 0; row < group->code->row_count; row++) {
        const gest_row partials = group->rows[row].partials;
        for (size_t index = partials.first; group->rows[row].is_in_force && index < partials.end; index++) {
            const size_t slot = group->partials->entries[index].column;
            if (is_unknown(group, slot) && takes_part(group, slot)) {
                has_joined |= join(&group->partition, slot, group->code->unknown_count + row);
            }
        }
    }
    return has_joined;
}

// Leaves at each root the number of its unknowns, less that of its rows times a weight.
static void count_nodes(gest_group *group, ptrdiff_t row_weight) {
    gest_partition *partition = &group->partition;
    memset(partition->counts, 0, node_count(group) * sizeof *partition->counts);
    for (size_t node = 0; node < node_count(group); node++) {
        if (takes_part(group, node)) {
            partition->counts[root_of(partition, node)] += is_unknown(group, node) ? 1 : -row_weight;
        }
    }
}

// Trees with more rows than unknowns, or fewer, may find one another at other values. Returns whether they
// make a square together.
static bool join_misfits(gest_group *group) {
    gest_partition *partition = &group->partition;
    size_t first = GEST_NO_PLACE;
    ptrdiff_t excess = 0;
    count_nodes(group, 1);
    for (size_t node = 0; node < node_count(group); node++) {
        if (partition->counts[node] != 0) {
            first = first == GEST_NO_PLACE ? node : first;
            excess += partition->counts[node];
            join(partition, first, node);
        }
    }
    return excess == 0;
}

// Gives the unknowns, or the rows, the places of their blocks in turn. Returns their number.
static size_t place_nodes(gest_group *group, size_t first_node, size_t end_node, size_t *by_place) {
    gest_partition *partition = &group->partition;
    size_t count = 0;
    GEST_EACH (block, partition->blocks) {
        block->size = 0;
    }
    for (size_t node = first_node; node < end_node; node++) {
        partition->unknown_places[node] = GEST_NO_PLACE;
        if (takes_part(group, node)) {
            gest_block *block = &partition->blocks.items[partition->counts[root_of(partition, node)]];
            partition->unknown_places[node] = block->first + block->size++;
            by_place[partition->unknown_places[node]] = node - first_node;
            count++;
        }
    }
    return count;
}

// Leaves at each root the number of its block.
static void list_blocks(gest_group *group) {
    gest_partition *partition = &group->partition;
    size_t first = 0;
    count_nodes(group, 0);
    for (size_t node = 0; node < group->code->unknown_count; node++) {
        const size_t size = (size_t)partition->counts[node];
        if (size > 0) {
            partition->counts[node] = (ptrdiff_t)partition->blocks.count;
            GEST_APPEND(&group->run->context, partition->blocks, (gest_block){.first = first});
            first += size;
        }
    }
}

static void make_blocks(gest_group *group) {
    gest_partition *partition = &group->partition;
    const size_t unknown_count = group->code->unknown_count;
    gest_forget_blocks(group);
    partition->is_square = join_misfits(group);
    if (partition->is_square) {
        list_blocks(group);
    } else {
        memset(partition->counts, 0, node_count(group) * sizeof *partition->counts);
        GEST_APPEND(&group->run->context, partition->blocks, (gest_block){0});
    }
    partition->row_count = place_nodes(group, unknown_count, node_count(group), partition->rows);
    partition->unknown_count = place_nodes(group, 0, unknown_count, partition->unknowns);
    gest_reserve_factors(group);
    partition->is_known = true;
}

static bool has_same_nodes(const gest_group *group) {
    bool are_same = group->partition.is_known;
    for (size_t node = 0; are_same && node < node_count(group); node++) {
        are_same = takes_part(group, node) == (group->partition.unknown_places[node] != GEST_NO_PLACE);
    }
    return are_same;
}

bool gest_review_blocks(gest_group *group) {
    const bool has_same = has_same_nodes(group);
    for (size_t node = 0; !has_same && node < node_count(group); node++) {
        group->partition.parents[node] = node;
    }
    if (has_same && group->partition.blocks.count == 1) {
        return true;
    }
    if (join_by_rows(group) || !has_same) {
        make_blocks(group);
        return false;
    }
    return true;
}
