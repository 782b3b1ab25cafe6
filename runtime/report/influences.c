#include "report/influences.h"

#include "io/trace.h"

#include <math.h>
#include <string.h>

enum { MEASURE_COLUMN = 0, PARAMETER_COLUMN = 1, ELASTICITY_COLUMN = 3 };

// Returns NULL if there is no room for another.
static gest_ranking *ranking_of(gest_influences *influences, const char *name) {
    const gest_label measure = gest_label_from_text(name, GEST_LABEL_SIZE);
    for (size_t index = 0; index < influences->count; index++) {
        if (strcmp(influences->rankings[index].measure.text, measure.text) == 0) {
            return &influences->rankings[index];
        }
    }
    if (influences->count == GEST_INFLUENCE_MEASURES) {
        return NULL;
    }
    influences->rankings[influences->count].measure = measure;
    return &influences->rankings[influences->count++];
}

static void rank(gest_ranking *ranking, const char *parameter, double elasticity) {
    size_t place = 0;
    while (place < ranking->count && fabs(ranking->strongest[place].elasticity) >= fabs(elasticity)) {
        place++;
    }
    ranking->total++;
    if (place == GEST_INFLUENCE_PARAMETERS) {
        return;
    }
    if (ranking->count < GEST_INFLUENCE_PARAMETERS) {
        ranking->count++;
    }
    gest_influence *slot = &ranking->strongest[place];
    memmove(slot + 1, slot, (ranking->count - 1 - place) * sizeof *slot);
    *slot = (gest_influence){gest_label_from_text(parameter, GEST_LABEL_SIZE), elasticity};
}

void gest_influences_add_row(gest_influences *influences, const gest_cell *row) {
    const double elasticity = gest_trace_value_of(&row[ELASTICITY_COLUMN]);
    if (!isfinite(elasticity)) {
        return;
    }
    gest_ranking *ranking = ranking_of(influences, row[MEASURE_COLUMN].name);
    if (ranking) {
        rank(ranking, row[PARAMETER_COLUMN].name, elasticity);
    } else {
        influences->has_more = true;
    }
}
