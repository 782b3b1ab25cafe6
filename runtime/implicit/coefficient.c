// Apart from the rest, so that a model whose constraints are all formulas links nothing else.
#include "gest/internal/hybrid/implicit.h"

#include "io/names.h"

void gest_fail_coefficient(gest_context *context, size_t element, gest_site_id site) {
    char name[GEST_NAME_SIZE];
    gest_element_name(name, gest_subject(context, site), element);
    gest_fail(context, site,
              "'%s' cannot be determined by this constraint at time " GEST_TIME_FORMAT
              ": its coefficient is 0",
              name, gest_now(context));
}
