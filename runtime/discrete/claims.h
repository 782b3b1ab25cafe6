// Claims in order of priority: a resource's line, or its holders. The list is linked both ways, so one that
// is served in order of arrival costs a few stores. Once a newcomer has far to look for its place, the list
// gets a search tree as well, and keeps it until it is empty.
#ifndef GEST_DISCRETE_CLAIMS_H
#define GEST_DISCRETE_CLAIMS_H

#include "gest/internal/discrete/kernel.h"

// One that was preempted goes ahead of its equals in the line.
static inline bool gest_goes_before(const gest_claim *newcomer, const gest_claim *other) {
    return newcomer->priority > other->priority ||
           (newcomer->was_preempted && !newcomer->is_granted && newcomer->priority == other->priority);
}

// The claim that a newcomer follows, or 0 if it comes first.
uint32_t gest_find_place(gest_claim *claims, gest_claim_list *list, const gest_claim *newcomer);
void gest_index_claim(gest_claim *claims, gest_claim_list *list, uint32_t number);
void gest_unindex_claim(gest_claim *claims, gest_claim_list *list, uint32_t number);

// Inserts after the claim `previous`, or first if that is 0.
static inline void gest_link_claim(gest_claim *claims, gest_claim_list *list, uint32_t previous,
                                   uint32_t number) {
    uint32_t *forward = previous != 0 ? &claims[previous].next : &list->first;
    claims[number].previous = previous;
    claims[number].next = *forward;
    *(*forward != 0 ? &claims[*forward].previous : &list->last) = number;
    *forward = number;
    if (GEST_UNLIKELY(list->root != 0)) {
        gest_index_claim(claims, list, number);
    }
}

static inline void gest_insert_claim(gest_claim *claims, gest_claim_list *list, uint32_t number) {
    const bool comes_last = list->last == 0 || !gest_goes_before(&claims[number], &claims[list->last]);
    gest_link_claim(claims, list, comes_last ? list->last : gest_find_place(claims, list, &claims[number]),
                    number);
}

static inline void gest_unlink_claim(gest_claim *claims, gest_claim_list *list, uint32_t number) {
    const gest_claim *claim = &claims[number];
    *(claim->previous != 0 ? &claims[claim->previous].next : &list->first) = claim->next;
    *(claim->next != 0 ? &claims[claim->next].previous : &list->last) = claim->previous;
    if (GEST_UNLIKELY(list->root != 0)) {
        gest_unindex_claim(claims, list, number);
    }
}

#endif
