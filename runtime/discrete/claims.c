// The search tree over a list of claims is a treap (Seidel and Aragon, 1996): in the list's order from left
// to right, and a heap by a scrambled number from top to bottom, which keeps its depth logarithmic.
#include "discrete/claims.h"

enum { LEFT, RIGHT };

static uint64_t height_of(const gest_claim *claim) {
    uint64_t bits = claim->order * 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 32) * 0xBF58476D1CE4E5B9U;
    return bits ^ bits >> 32;
}

static uint32_t *link_to(gest_claim *claims, gest_claim_list *list, uint32_t number) {
    gest_claim *parent = &claims[claims[number].parent];
    return claims[number].parent != 0 ? &parent->children[parent->children[RIGHT] == number] : &list->root;
}

static void rotate_up(gest_claim *claims, gest_claim_list *list, uint32_t number) {
    const uint32_t parent = claims[number].parent;
    const int side = claims[parent].children[RIGHT] == number;
    const uint32_t between = claims[number].children[!side];
    *link_to(claims, list, parent) = number;
    claims[number].parent = claims[parent].parent;
    claims[number].children[!side] = parent;
    claims[parent].parent = number;
    claims[parent].children[side] = between;
    if (between != 0) {
        claims[between].parent = parent;
    }
}

// Of two neighbours in the list, one has no child on the side that faces the other.
void gest_index_claim(gest_claim *claims, gest_claim_list *list, uint32_t number) {
    gest_claim *claim = &claims[number];
    const bool follows = claim->previous != 0 && claims[claim->previous].children[RIGHT] == 0;
    claim->children[LEFT] = 0;
    claim->children[RIGHT] = 0;
    if (list->root == 0) {
        claim->parent = 0;
        list->root = number;
        return;
    }
    claim->parent = follows ? claim->previous : claim->next;
    claims[claim->parent].children[follows ? RIGHT : LEFT] = number;
    while (claim->parent != 0 && height_of(claim) > height_of(&claims[claim->parent])) {
        rotate_up(claims, list, number);
    }
}

void gest_unindex_claim(gest_claim *claims, gest_claim_list *list, uint32_t number) {
    const uint32_t *children = claims[number].children;
    while (children[LEFT] != 0 && children[RIGHT] != 0) {
        const bool is_left_higher = height_of(&claims[children[LEFT]]) > height_of(&claims[children[RIGHT]]);
        rotate_up(claims, list, children[is_left_higher ? LEFT : RIGHT]);
    }
    const uint32_t heir = children[LEFT] != 0 ? children[LEFT] : children[RIGHT];
    *link_to(claims, list, number) = heir;
    if (heir != 0) {
        claims[heir].parent = claims[number].parent;
    }
}

static uint32_t search_tree(const gest_claim *claims, uint32_t node, const gest_claim *newcomer) {
    uint32_t previous = 0;
    while (node != 0) {
        const bool goes_before = gest_goes_before(newcomer, &claims[node]);
        previous = goes_before ? previous : node;
        node = claims[node].children[goes_before ? LEFT : RIGHT];
    }
    return previous;
}

uint32_t gest_find_place(gest_claim *claims, gest_claim_list *list, const gest_claim *newcomer) {
    enum { LONGEST_WALK = 16 };
    if (list->root == 0) {
        // The caller has seen that it goes before the last.
        uint32_t ahead = list->first;
        for (int step = 0; step < LONGEST_WALK; step++, ahead = claims[ahead].next) {
            if (gest_goes_before(newcomer, &claims[ahead])) {
                return claims[ahead].previous;
            }
        }
        for (uint32_t number = list->first; number != 0; number = claims[number].next) {
            gest_index_claim(claims, list, number);
        }
    }
    return search_tree(claims, list->root, newcomer);
}
