// What belongs where: sections, blocks, and the promise that a model's kind makes.
#include "analysis/names/names.h"

// What the item is called if this kind of model cannot have it, else NULL.
static const char *broken_promise(ModelKind kind, AstItemKind item) {
    switch (item) {
    case ITEM_DERIVATIVE_SECTION:
        return kind != KIND_CONTINUOUS ? "derivatives" : NULL;
    case ITEM_TRANSITION_SECTION:
        return kind != KIND_DISCRETE ? "transitions" : NULL;
    case ITEM_COMPONENT:
    case ITEM_COUPLING_SECTION:
        return kind != KIND_COUPLED ? "components" : NULL;
    case ITEM_EVENT:
    case ITEM_PROCESS:
    case ITEM_RESOURCE:
        return kind != KIND_EVENT ? "events, processes or resources" : NULL;
    case ITEM_STATE:
    case ITEM_QUEUE:
    case ITEM_TALLY:
        return kind == KIND_MEMORYLESS ? "states" : NULL;
    default:
        return NULL;
    }
}

// The members are kept all the same, so that no further errors follow.
static void check_promise(const Scope *scope, const AstItem *item) {
    const AstItem *model = scope->component->block;
    const char *broken = model->block.kind != KIND_ANY ? broken_promise(model->block.kind, item->kind) : NULL;
    if (broken != NULL) {
        error_at(scope, item->span, "'%s' is %s %s model, so it has no %s", model->name.text,
                 model->block.kind == KIND_EVENT ? "an" : "a", model_kind_words[model->block.kind], broken)
            ->help = "a plain 'model' may mix everything";
    }
    if (item->kind == ITEM_SUBMODEL && !model->block.is_multimodel) {
        error_at(scope, item->span, "only a multimodel has submodels")->help =
            format("write 'multimodel %s'", model->name.text);
    }
}

static bool is_under(Member member, AstItemKind heading) {
    return member.section != NULL && member.section->kind == heading;
}

static void report_missing_prime(const Scope *scope, const AstExpression *target) {
    const char *name = ast_root_name(target).text;
    const char *state = find_symbol(scope, name) == NULL ? state_behind_derivative(scope, name) : NULL;
    error_at(scope, target->span, "an equation under 'derivative' needs a prime")->help =
        format("write %s' = ..., or 'let %s = ...' to name an expression",
               state != NULL ? state : span_excerpt(target->span), name);
    if (state != NULL) {
        doubt_name(scope, state);
    }
}

// In `x[n + 1] = ...` for a single x, the index counts steps.
static void report_missing_next(const Scope *scope, const AstExpression *target) {
    const char *name = ast_root_name(target).text;
    const Symbol *state = find_symbol(scope, name);
    const bool counts_steps = target->kind == AST_INDEX && state != NULL && state->kind == ITEM_STATE &&
                              item_of(state)->binding.target->kind == AST_NAME;
    error_at(scope, target->span, "an equation under 'transition' starts with 'next'")->help =
        counts_steps ? format("write next %s = ..., with a plain %s for the present value", name, name)
                     : format("write next %s = ..., or 'let %s = ...' to name an expression",
                              span_excerpt(target->span), name);
}

static bool check_equation(const Scope *scope, Member member) {
    const AstExpression *target = member.item->binding.target;
    const char *name = member.item->name.text;
    if (target->kind == AST_CALL && same(name, "der") && target->list.items.count == 1) {
        error_at(scope, target->span, "a derivative is written with a prime")->help =
            format("write %s' = ...", span_excerpt(target->list.items.items[0]->span));
    } else if (target->kind == AST_CALL) {
        error_at(scope, target->span, "the left side of an equation is a name")->help =
            format("an initial value is 'state %s = ...', an element is %s[...], and a function starts with "
                   "'function'",
                   name, name);
    } else if (names_stop_time(name) && find_symbol(scope, name) == NULL &&
               !is_under(member, ITEM_OUTPUT_SECTION)) {
        error_at(scope, target->span, "a model has no stop time; an experiment says how long it runs")->help =
            format("after the model, write 'experiment Trial on %s', 'run to' and the time, and 'end'",
                   scope->component->block->name.text);
    } else if (is_under(member, ITEM_DERIVATIVE_SECTION)) {
        report_missing_prime(scope, target);
    } else if (is_under(member, ITEM_TRANSITION_SECTION)) {
        report_missing_next(scope, target);
    } else if (!is_under(member, ITEM_OUTPUT_SECTION) && !is_under(member, ITEM_COUPLING_SECTION)) {
        error_at(scope, target->span, "this equation stands in no section")->help =
            strchr(ast_plain_path(target), '.') != NULL
                ? "put it under 'coupling'"
                : format("put it under 'output', or declare '%s' with 'let', 'parameter' or 'state'", name);
    } else if (is_under(member, ITEM_OUTPUT_SECTION) && strchr(ast_plain_path(target), '.') != NULL) {
        error_at(scope, target->span, "a component's input is driven under 'coupling'");
    } else {
        return true;
    }
    return false;
}

static const struct {
    AstItemKind heading;
    const char *spelling;
    const char *what; // NULL for what needs no section
} sections[ITEM_KIND_COUNT] = {
    [ITEM_DERIVATIVE] = {ITEM_DERIVATIVE_SECTION, "derivative", "a derivative"},
    [ITEM_NEXT] = {ITEM_TRANSITION_SECTION, "transition every ...", "a difference equation"},
    [ITEM_CONSTRAINT] = {ITEM_CONSTRAINT_SECTION, "constraint", "a constraint"},
    [ITEM_RULE] = {ITEM_UPDATE_SECTION, "update", "a rule"},
    [ITEM_CONNECTION] = {ITEM_COUPLING_SECTION, "coupling", "a connection"},
};

static bool check_in_model(const Scope *scope, Member member) {
    const AstItem *item = member.item;
    check_promise(scope, item);
    if (is_in_group(item->kind, GROUP_EXPERIMENT)) {
        error_at(scope, item->span,
                 "this belongs in an experiment: a model says what a system is, not what is done to it")
            ->help = format("after the model, write 'experiment Trial on %s', this line, and 'end'",
                            scope->component->block->name.text);
        return false;
    }
    if (sections[item->kind].what != NULL && !is_under(member, sections[item->kind].heading)) {
        error_at(scope, item->span, "%s belongs under the heading '%s'", sections[item->kind].what,
                 sections[item->kind].spelling)
            ->help = "a section runs from its heading to the next heading or declaration";
        return item->kind != ITEM_NEXT; // which has no clock without its heading
    }
    return item->kind != ITEM_EQUATION || check_equation(scope, member);
}

static bool is_heading_or_equation(AstItemKind kind) {
    return is_heading(kind) || is_in_group(kind, GROUP_EQUATION);
}

static bool check_in_experiment(const Scope *scope, Member member) {
    const AstItem *item = member.item;
    if (member.block->kind == ITEM_PARAMETER_SET) {
        const bool sets = item->kind == ITEM_EQUATION || item->kind == ITEM_SET;
        if (!sets) {
            error_at(scope, item->span, "a parameter set holds only lines such as 'g = 1.62'");
        }
        return sets;
    }
    if (item->kind == ITEM_EQUATION) {
        error_at(scope, item->span, "an experiment has no equations")->help =
            format("write 'set %s = ...' for a value, or 'input %s = ...' for a signal", item->name.text,
                   item->name.text);
        return false;
    }
    const bool is_of_model = item->kind == ITEM_SUBMODEL || item->kind == ITEM_COMPONENT ||
                             item->kind == ITEM_PORT || item->kind == ITEM_UNKNOWN ||
                             (is_heading_or_equation(item->kind) && item->kind != ITEM_UPDATE_SECTION);
    if (is_of_model) {
        error_at(scope, item->span, "this belongs in a model, not in an experiment");
    }
    return !is_of_model;
}

static bool may_be_repeated(AstItemKind kind) {
    return kind == ITEM_RULE || kind == ITEM_LET || kind == ITEM_SET || kind == ITEM_INPUT ||
           is_heading_or_equation(kind);
}

bool is_well_placed(const Scope *scope, Member member) {
    const bool is_in_model = member.block->kind == ITEM_MODEL || member.block->kind == ITEM_SUBMODEL;
    if (member.repeat != NULL &&
        (!may_be_repeated(member.item->kind) || (is_in_model && member.item->kind == ITEM_INPUT))) {
        error_at(scope, member.item->span, "'for' repeats equations and rules, not this")->help =
            "declare an array instead, as in 'state x[n]'";
        return false;
    }
    return is_in_model ? check_in_model(scope, member) : check_in_experiment(scope, member);
}
