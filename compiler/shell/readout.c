// What a run shows when the user has not said.
#include "shell/session.h"

#include <math.h>

static void add_names(Strings *names, Session session, AstItemKind kind) {
    EACH (clause, session.clauses) {
        if (clause.kind == kind && declares(clause) &&
            find_declaration(session, clause.name)->item == clause.item) {
            PUSH(*names, clause.name);
        }
    }
}

Strings formula_names(Session session) {
    Strings names = {0};
    add_names(&names, session, ITEM_EQUATION);
    return names;
}

Strings variable_names(Session session) {
    Strings names = {0};
    add_names(&names, session, ITEM_STATE);
    add_names(&names, session, ITEM_EQUATION);
    return names;
}

static bool has_place(Session session, Place place) {
    EACH (clause, session.clauses) {
        if (clause.place == place) {
            return true;
        }
    }
    return false;
}

// The largest of 1, 2, 5, 10 and so on, up or down, that still gives a few hundred rows.
static double round_period(double length) {
    const double most = length / 200;
    const double exponent = floor(log10(most));
    const double scale = pow(10, fabs(exponent));
    const double leading = exponent < 0 ? most * scale : most / scale;
    const double digit = leading >= 5 ? 5 : leading >= 2 ? 2 : 1;
    return exponent < 0 ? digit / scale : digit * scale;
}

const char *fine_timing(Session session) {
    const Clause *run = find_clause(session, ITEM_RUN, NULL);
    const AstExpression *from = run != NULL ? run->item->run.from : NULL;
    const AstExpression *to = run != NULL ? run->item->run.to : NULL;
    const bool is_known = to != NULL && to->kind == AST_NUMBER && (from == NULL || from->kind == AST_NUMBER);
    const double length = is_known ? to->number.real - (from != NULL ? from->number.real : 0) : 0;
    const bool only_jumps =
        !has_place(session, PLACE_DERIVATIVE) &&
        (has_place(session, PLACE_TRANSITION) || find_clause(session, ITEM_INITIAL, NULL) != NULL);
    if (!(length > 0) || only_jumps) {
        return "";
    }
    return format(" every %s%s", number_text(round_period(length)),
                  has_place(session, PLACE_UPDATE) ? " with events" : "");
}

const char *default_readout(Session session) {
    static const AstItemKind own_choices[] = {ITEM_OBSERVE,  ITEM_MEASURE,   ITEM_COMPARE, ITEM_USE,
                                              ITEM_SUBMODEL, ITEM_COMPONENT, ITEM_QUEUE,   ITEM_RESOURCE};
    for (size_t index = 0; index < COUNT_OF(own_choices); index++) {
        if (find_clause(session, own_choices[index], NULL) != NULL) {
            return NULL;
        }
    }
    const Strings names = variable_names(session);
    if (names.count == 0 || session.base != NULL) {
        return NULL;
    }
    const bool is_study = find_clause(session, ITEM_SENSITIVITY, NULL) != NULL ||
                          find_clause(session, ITEM_REPLICATE, NULL) != NULL ||
                          find_clause(session, ITEM_SWEEP, NULL) != NULL;
    return find_clause(session, ITEM_RUN, NULL) == NULL || is_study
               ? format("measure %s", join(names, ", "))
               : format("observe %s%s", join(names, ", "), fine_timing(session));
}
