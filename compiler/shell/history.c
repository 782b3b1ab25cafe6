#include "shell/history.h"

// At a place in the earlier session, a clause to put back, or with NULL one of the later session to drop.
typedef struct {
    size_t place;
    const Clause *clause;
} Repair;

struct Step {
    const Step *earlier;
    const char *typed;
    const char *clock;
    VECTOR(Repair) repairs; // in the order of their places
};

// A tree is many times the size of its text, so that of a typed clause is dropped, to be parsed again.
static Clause copy_words(Clause clause) {
    const char **words[] = {&clause.name,    &clause.head,       &clause.value,
                            &clause.clock,   &clause.heading,    &clause.preface,
                            &clause.comment, &clause.postscript, &clause.typed};
    for (size_t index = 0; index < COUNT_OF(words); index++) {
        *words[index] = copy_string(*words[index]);
    }
    clause.item = clause.typed != NULL ? NULL : clause.item;
    return clause;
}

// Clauses that were typed together share one source, which keeps a list of declarations on its line.
static const AstItem *parse_again(Map *parsed, Clause clause) {
    if (map_get(parsed, clause.typed) == NULL) {
        map_put(parsed, clause.typed, read_typed("", clause.typed, clause.turn, &(Diagnostics){0}).items);
    }
    const Clause *together = map_get(parsed, clause.typed);
    return together[clause.number].item;
}

Session copy_session(Session session) {
    Map parsed = {0};
    Clauses copies = {0};
    EACH (clause, session.clauses) {
        Clause copy = copy_words(clause);
        copy.item = copy.typed != NULL ? parse_again(&parsed, copy) : copy.item;
        PUSH(copies, copy);
    }
    session.clauses = copies;
    session.clock = copy_string(session.clock);
    return session;
}

// Nothing else about a clause changes once it is in a session.
static bool is_unchanged(Clause before, Clause after) {
    return before.item == after.item && before.kind == after.kind && before.place == after.place &&
           (before.clock == NULL || after.clock == NULL ? before.clock == after.clock
                                                        : same(before.clock, after.clock));
}

static bool stands_from(Clauses clauses, size_t first, Clause wanted) {
    for (size_t place = first; place < clauses.count; place++) {
        if (is_unchanged(clauses.items[place], wanted)) {
            return true;
        }
    }
    return false;
}

typedef struct {
    Session before, after;
    const char *typed;
    const Step *latest;
} Change;

static void record_change(void *argument) {
    Change *change = argument;
    const Clauses before = change->before.clauses;
    const Clauses after = change->after.clauses;
    Step *step = NEW(Step, .earlier = change->latest, .typed = copy_string(change->typed),
                     .clock = copy_string(change->before.clock));
    size_t place = 0;
    size_t later = 0;
    while (place < before.count || later < after.count) {
        if (later < after.count && !stands_from(before, place, after.items[later])) {
            PUSH(step->repairs, (Repair){place, NULL});
            later++;
        } else if (later < after.count && is_unchanged(before.items[place], after.items[later])) {
            place++;
            later++;
        } else {
            const Clause displaced = copy_words(before.items[place]);
            PUSH(step->repairs, (Repair){place++, duplicate(&displaced, sizeof displaced)});
        }
    }
    change->latest = step;
}

const Step *add_step(Arena *arena, const Step *latest, Session before, Session after, const char *typed) {
    Change change = {before, after, typed, latest};
    if (!within_arena(arena, record_change, &change)) {
        run_out_of_memory();
    }
    return change.latest;
}

static Session before_step(const Step *step, Session session) {
    Clauses before = {0};
    size_t later = 0;
    EACH (repair, step->repairs) {
        while (before.count < repair.place && later < session.clauses.count) {
            PUSH(before, session.clauses.items[later++]);
        }
        if (repair.clause != NULL) {
            PUSH(before, *repair.clause);
        } else {
            later++;
        }
    }
    while (later < session.clauses.count) {
        PUSH(before, session.clauses.items[later++]);
    }
    session.clauses = before;
    session.clock = step->clock;
    return session;
}

const char *take_back(const Step **latest, Session *session) {
    Session earlier = *session;
    for (const Step *step = *latest; step != NULL; step = step->earlier) {
        earlier = before_step(step, earlier);
        if (step->typed != NULL) {
            *latest = step->earlier;
            *session = copy_session(earlier);
            return step->typed;
        }
    }
    return NULL;
}
