#include "shell/review.h"

#include "analysis/expressions/expressions.h"
#include "shell/render.h"

#include <stdlib.h>

static size_t turn_at(Rendering rendering, Span span) {
    size_t turn = 0;
    EACH (clause, rendering.starts) {
        turn = clause.start <= span.start ? clause.turn : turn;
    }
    return turn;
}

typedef struct {
    const Mention *mention;
    size_t turn;
} Gap;

static int compare_gaps(const void *first, const void *second) {
    const Gap *a = first;
    const Gap *b = second;
    if (a->turn != b->turn) {
        return a->turn > b->turn ? -1 : 1;
    }
    return (a->mention->span.start > b->mention->span.start) -
           (a->mention->span.start < b->mention->span.start);
}

// A gap in an imported file or inside a component is nothing that an answer could fill.
static bool can_be_asked(const Program *program, const Mention *mention) {
    return mention->kind == MENTION_UNDEFINED && mention->span.source == program->source &&
           mention->instance[0] == '\0' && strchr(mention->name, '.') == NULL;
}

// New names are the rule here, so `cash` is not taken for a slip of `cosh`.
static bool suggests_builtin(Suggestion suggestion) {
    return (suggestion.kind == MEANT_BUILTIN || suggestion.kind == MEANT_MEMBER) &&
           !same(suggestion.name, "time") && find_string(builtin_names(), suggestion.name) >= 0;
}

// Returns the places of the undefined names.
static Map find_questions(Review *review, Rendering rendering) {
    VECTOR(Gap) gaps = {0};
    Map places = {0};
    EACH (mention, review->system->mentions) {
        if (can_be_asked(review->program, mention)) {
            PUSH(gaps, (Gap){mention, turn_at(rendering, mention->span)});
            map_put(&places, span_key(mention->span), mention);
        }
    }
    if (gaps.count > 1) {
        qsort(gaps.items, gaps.count, sizeof(Gap), compare_gaps);
    }
    Map asked = {0};
    EACH (gap, gaps) {
        const Mention *mention = gap.mention;
        const char *rest = rendering.text + mention->span.end;
        if (map_put(&asked, mention->name, mention)) {
            const bool is_called = rest[strspn(rest, " ")] == '(';
            const bool is_apt = is_called || !suggests_builtin(mention->suggestion);
            PUSH(review->questions,
                 (Question){mention->name, is_apt ? mention->suggestion : (Suggestion){0}, is_called});
        }
    }
    return places;
}

static Review review_as(Session session, const char *path, ModelKind kind) {
    const Rendering rendering = render(session, kind);
    Diagnostics all = {0};
    Review review = {.program = parse_program(source_from_text(path, rendering.text), &all)};
    EACH (system, analyse(review.program, (AnalysisOptions){0}, &all).experiments) {
        review.system = same(system->name, session.experiment.name) ? system : review.system;
    }
    const Map undefined = review.system != NULL ? find_questions(&review, rendering) : (Map){0};
    EACH (diagnostic, all.list) {
        if (diagnostic->severity == SEVERITY_ERROR &&
            map_get(&undefined, span_key(diagnostic->span)) == NULL) {
            PUSH(review.errors.list, diagnostic);
            review.errors.error_count++;
        }
    }
    return review;
}

Review review_session(Session session, const char *path) {
    return review_as(session, path, KIND_ANY);
}

Diagnostics new_errors(const Review *review, const Review *earlier) {
    Map known = {0};
    EACH (error, earlier->errors.list) {
        map_put(&known, error->message, error);
    }
    Diagnostics fresh = {0};
    EACH (error, review->errors.list) {
        if (map_get(&known, error->message) == NULL) {
            PUSH(fresh.list, error);
            fresh.error_count++;
        }
    }
    return fresh;
}

const char *tidy_text(Session session, const char *path) {
    const ModelKind kinds[] = {session.kind,  KIND_MEMORYLESS, KIND_CONTINUOUS,
                               KIND_DISCRETE, KIND_EVENT,      KIND_COUPLED};
    const size_t unavoidable = review_session(session, path).errors.error_count;
    for (size_t index = 0; index < COUNT_OF(kinds); index++) {
        if (kinds[index] != KIND_ANY &&
            review_as(session, path, kinds[index]).errors.error_count == unavoidable) {
            return render(session, kinds[index]).text;
        }
    }
    return render(session, KIND_ANY).text;
}

// The last, since a model's name hides the file's.
const Variable *find_variable(const System *system, const char *name) {
    const Variable *found = NULL;
    EACH (variable, system->variables) {
        found = !variable->is_hidden && same(variable->name, name) ? variable : found;
    }
    return found;
}
