// The names of arrays and their elements, and the nearness of one name to another.
#ifndef GEST_NAMES_H
#define GEST_NAMES_H

#include <stdbool.h>
#include <stddef.h>

enum { GEST_NAME_SIZE = 512 };

// A shape such as "stage[10].x[3,3]" stands for 90 elements, of which number 0 is "stage[1].x[1,1]".
// A size written "=7" is an index that is already chosen. A name too long for the buffer is cut.
void gest_element_name(char name[GEST_NAME_SIZE], const char *shape, size_t element);

// Finds the elements that a name selects: "stage[2].x[1,3]" is one, "stage[2].x" nine, "stage.x" all.
bool gest_match_name(const char *shape, const char *name, size_t *first, size_t *count);

// The shape without its brackets.
void gest_plain_name(char name[GEST_NAME_SIZE], const char *shape);

// Keeps the candidate that is most likely what a mistyped name meant. Ones that are not close never win.
typedef struct {
    const char *typed;
    size_t distance;
    bool has_match;
} gest_suggestion;

// Returns whether the candidate is the best so far.
bool gest_consider(gest_suggestion *suggestion, const char *candidate);

#endif
