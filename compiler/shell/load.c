// Takes up a file as a session.
#include "shell/session.h"

static const Clause *find_main_model(Clauses file, const Clause *experiment) {
    const Clause *model = NULL;
    for (size_t index = 0; index < file.count; index++) {
        const Clause *clause = &file.items[index];
        if (clause->kind == ITEM_MODEL &&
            (experiment == NULL || same(clause->name, experiment->item->block.base.text))) {
            model = clause;
        }
    }
    return model;
}

static Title take_apart(Session *session, Clause block) {
    EACH (clause, clauses_of_block(block.item)) {
        PUSH(session->clauses, clause);
        session->clock =
            clause.place == PLACE_TRANSITION && clause.clock != NULL ? clause.clock : session->clock;
    }
    const char *line = block.item->span.source->text + block.item->span.end;
    line += strspn(line, " \t");
    return (Title){block.name,
                   *line == '#' ? format("%s%.*s\n", block.preface, (int)strcspn(line, "\n"), line)
                                : block.preface,
                   block.comment, block.postscript};
}

// A saved file spells out the default, which should go on following the model.
static Session without_default_readout(Session session) {
    const Clause *last = session.clauses.count > 0 ? &LAST(session.clauses) : NULL;
    if (last == NULL || (last->kind != ITEM_MEASURE && last->kind != ITEM_OBSERVE) || last->comment != NULL ||
        last->preface[0] != '\0' || last->postscript[0] != '\0') {
        return session;
    }
    Session bare = session;
    bare.clauses.capacity = --bare.clauses.count;
    const char *readout = default_readout(bare);
    return readout != NULL && same(readout, clause_text(*last)) ? bare : session;
}

static const char *unused_name(Clauses file, const char *name) {
    EACH (clause, file) {
        if (clause.name != NULL && same(clause.name, name)) {
            return unused_name(file, format("New%s", name));
        }
    }
    return name;
}

Session session_of_program(const Program *program) {
    const Clauses file = clauses_of_file(program);
    const Clause *experiment = find_clause((Session){.clauses = file}, ITEM_EXPERIMENT, NULL);
    const Clause *model = find_main_model(file, experiment);
    Session session = empty_session();
    session.model.name = unused_name(file, session.model.name);
    session.experiment.name = unused_name(file, session.experiment.name);
    experiment = model != NULL ? experiment : NULL;
    for (size_t index = 0; index < file.count; index++) {
        if (&file.items[index] != model && &file.items[index] != experiment) {
            PUSH(session.clauses, file.items[index]);
        }
    }
    if (model != NULL) {
        session.model = take_apart(&session, *model);
        session.kind = model->item->block.kind;
        session.base = model->item->block.base.text;
    }
    if (experiment != NULL) {
        session.experiment = take_apart(&session, *experiment);
    }
    return without_default_readout(session);
}
