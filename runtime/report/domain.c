#include "report/domain.h"

#include "io/trace.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void gest_extent_add(gest_extent *extent, double value) {
    if (!isfinite(value)) {
        return;
    }
    if (!extent->has_values || value < extent->low) {
        extent->low = value;
    }
    if (!extent->has_values || value > extent->high) {
        extent->high = value;
    }
    extent->has_values = true;
}

void gest_extent_join(gest_extent *extent, gest_extent other) {
    if (other.has_values) {
        gest_extent_add(extent, other.low);
        gest_extent_add(extent, other.high);
    }
}

static bool remember_name(gest_domain *domain, const gest_cell *cell) {
    domain->has_names = true;
    if (cell->integer < 0 || cell->integer >= GEST_DOMAIN_NAMES || domain->names[cell->integer]) {
        return true;
    }
    domain->names[cell->integer] = strdup(cell->name);
    return domain->names[cell->integer] != NULL;
}

bool gest_domain_add(gest_domain *domain, const gest_cell *cell) {
    gest_extent_add(&domain->extent, gest_trace_value_of(cell));
    if (cell->kind == GEST_CELL_REAL) {
        domain->has_reals = true;
        domain->has_fractions = domain->has_fractions || cell->real != floor(cell->real);
    }
    return cell->kind != GEST_CELL_NAME || remember_name(domain, cell);
}

void gest_domain_free(gest_domain *domain) {
    for (size_t value = 0; value < GEST_DOMAIN_NAMES; value++) {
        free(domain->names[value]);
    }
}

gest_label gest_domain_label(const gest_domain *domain, double value) {
    if (value >= 0 && value < GEST_DOMAIN_NAMES && domain->names[(size_t)value]) {
        return gest_label_from_text(domain->names[(size_t)value], GEST_LABEL_SIZE);
    }
    return gest_label_from_real(value);
}
