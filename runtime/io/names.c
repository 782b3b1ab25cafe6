#include "io/names.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool starts_size(const char *at) {
    return (at[-1] == '[' || at[-1] == ',') && isdigit((unsigned char)*at);
}

// The product of the sizes from a place in a shape to its end.
static size_t elements_from(const char *shape, const char *at) {
    size_t count = 1;
    for (; *at != '\0'; at++) {
        count *= at > shape && starts_size(at) ? strtoull(at, NULL, 10) : 1;
    }
    return count;
}

void gest_element_name(char name[GEST_NAME_SIZE], const char *shape, size_t element) {
    enum { LONGEST_INDEX = 24 };
    size_t length = 0;
    const char *at = shape;
    while (*at != '\0' && length < GEST_NAME_SIZE - LONGEST_INDEX) {
        if (at > shape && starts_size(at)) {
            char *end = NULL;
            const size_t size = strtoull(at, &end, 10);
            const size_t stride = elements_from(shape, end);
            const size_t index = size * stride > 0 ? element / stride % size + 1 : 0;
            length += (size_t)snprintf(name + length, LONGEST_INDEX, "%zu", index);
            at = end;
        } else if (*at == '=' && at > shape && (at[-1] == '[' || at[-1] == ',')) {
            at++;
        } else {
            name[length++] = *at++;
        }
    }
    name[length] = '\0';
}

void gest_plain_name(char name[GEST_NAME_SIZE], const char *shape) {
    size_t length = 0;
    for (; *shape != '\0' && length + 1 < GEST_NAME_SIZE; shape++) {
        if (*shape == '[') {
            shape += strcspn(shape, "]") - (strchr(shape, ']') == NULL);
        } else {
            name[length++] = *shape;
        }
    }
    name[length] = '\0';
}

// Reads "[2,3]" from a name against "[10,10]" in a shape, and moves past both.
static bool match_indices(const char **shape, const char **name, size_t *first) {
    while (**shape != ']') {
        char *shape_end = NULL;
        char *name_end = NULL;
        const size_t size = strtoull(*shape + 1, &shape_end, 10);
        const size_t index = strtoull(*name + 1, &name_end, 10);
        if (index < 1 || index > size || *name_end != *shape_end) {
            return false;
        }
        *first = *first * size + index - 1;
        *shape = shape_end;
        *name = name_end;
    }
    (*shape)++;
    (*name)++;
    return true;
}

bool gest_match_name(const char *shape, const char *name, size_t *first, size_t *count) {
    const char *whole_shape = shape;
    const char *left_open = NULL; // the first brackets that the name leaves out
    *first = 0;
    while (*shape != '\0') {
        if (*shape != '[') {
            if (*shape++ != *name++) {
                return false;
            }
        } else if (*name != '[') {
            left_open = left_open != NULL ? left_open : shape;
            shape = strchr(shape, ']') + 1;
        } else if (left_open != NULL || !match_indices(&shape, &name, first)) {
            return false;
        }
    }
    *count = left_open != NULL ? elements_from(whole_shape, left_open) : 1;
    *first *= *count;
    return *name == '\0';
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

// Edits, with a swap of neighbours as one and a change of case as none.
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t rows[3][GEST_NAME_SIZE] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        const size_t *two_above = rows[(i + 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            if (i == 0) {
                row[j] = j;
                continue;
            }
            const bool differs = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            row[j] = least(least(above[j], row[j - 1]) + 1, above[j - 1] + differs);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = least(row[j], two_above[j - 2] + 1);
            }
        }
    }
    return rows[a_length % 3][b_length];
}

// One letter is never close to another. Beyond that, an edit for every four letters or part of them.
static size_t tolerated_edits(size_t length) {
    enum { MOST_EDITS = 3 };
    return least((length + 2) / 4, MOST_EDITS);
}

bool gest_consider(gest_suggestion *suggestion, const char *candidate) {
    const size_t typed_length = strlen(suggestion->typed);
    const size_t length = strlen(candidate);
    const size_t longer = typed_length > length ? typed_length : length;
    const size_t tolerated = tolerated_edits(longer);
    if (longer >= GEST_NAME_SIZE || longer - least(typed_length, length) > tolerated) {
        return false;
    }
    const size_t distance = edit_distance(suggestion->typed, typed_length, candidate, length);
    if (distance > tolerated || (suggestion->has_match && distance >= suggestion->distance)) {
        return false;
    }
    suggestion->distance = distance;
    suggestion->has_match = true;
    return true;
}
