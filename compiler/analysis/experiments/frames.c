// Gathers the lines of an experiment, with those of the frames and parameter sets that it uses.
#include "analysis/experiments/experiments.h"

static bool is_or_refines(const Scope *scope, const AstItem *model, const char *name) {
    for (int depth = 0; model != NULL && depth < DEEPEST_BLOCK; depth++) {
        if (same(model->name.text, name)) {
            return true;
        }
        model = model->block.base.text != NULL ? find_model(scope, model->block.base) : NULL;
    }
    return false;
}

// What a later statement with the same key overrides, or NULL if such statements add up.
static const char *override_key(const AstItem *item) {
    switch (item->kind) {
    case ITEM_OBSERVE:
    case ITEM_SENSITIVITY:
        return format("%d", item->kind);
    case ITEM_SET:
    case ITEM_EQUATION:
    case ITEM_INPUT:
        return format("value %s", span_excerpt(item->binding.target->span));
    case ITEM_SWEEP:
        return format("value %s", span_excerpt(item->vary.target->span));
    case ITEM_FIT:
        return format("fit %s", span_excerpt(item->vary.target->span));
    case ITEM_LET:
    case ITEM_TABLE:
    case ITEM_FUNCTION:
    case ITEM_CONSTANT:
        return item->name.text;
    default:
        return NULL;
    }
}

static void add_with_uses(const Scope *scope, const AstItem *block, Strings path, Members *members) {
    PUSH(path, block->name.text);
    EACH (member, list_members(scope, block)) {
        PUSH(*members, member);
        for (size_t index = 0; member.item->kind == ITEM_USE && index < member.item->values.count; index++) {
            const Name name = member.item->values.items[index];
            const AstItem *used = find_block(scope, name, ITEM_FRAME, ITEM_PARAMETER_SET);
            if (used == NULL) {
                continue;
            }
            if (used->kind == ITEM_PARAMETER_SET &&
                !is_or_refines(scope, scope->component->block, used->block.base.text)) {
                error_at(scope, name.span, "'%s' is for the model '%s', not '%s'", name.text,
                         used->block.base.text, scope->component->block->name.text);
            } else if (find_string((Strings){path.items + 1, path.count - 1, 0}, name.text) >= 0 ||
                       members->count > LARGEST_EXPRESSION) {
                error_at(scope, name.span, "these frames use each other without end: %s -> %s",
                         join(path, " -> "), name.text);
            } else {
                path.capacity = path.count;
                add_with_uses(scope, used, path, members);
            }
        }
    }
}

// A frame that is used twice counts where it is used last. Its measures keep their first place as well.
static Members without_repeats(Members members) {
    AddressMap last_places = {0};
    for (size_t index = 0; index < members.count; index++) {
        address_put(&last_places, members.items[index].item, &members.items[index]);
    }
    Members kept = {0};
    for (size_t index = 0; index < members.count; index++) {
        const Member *member = &members.items[index];
        if (member->item->kind == ITEM_MEASURE || address_get(&last_places, member->item) == member) {
            PUSH(kept, *member);
        }
    }
    return kept;
}

// Statements of one block add up; those of a later block replace them.
static Members list_experiment(const Scope *scope, const AstItem *experiment) {
    Members all = {0};
    add_with_uses(scope, experiment, (Strings){0}, &all);
    all = without_repeats(all);
    Map last_blocks = {0};
    EACH (member, all) {
        if (override_key(member.item) != NULL && member.repeat == NULL) {
            map_put(&last_blocks, override_key(member.item), member.block);
        }
    }
    Members kept = {0};
    EACH (member, all) {
        const char *key = member.repeat == NULL ? override_key(member.item) : NULL;
        if (key == NULL || map_get(&last_blocks, key) == member.block) {
            PUSH(kept, member);
        }
    }
    return kept;
}

static void override_constants(Analyser *analyser) {
    EACH (member, analyser->experiment->members) {
        const AstBinding binding = member.item->binding;
        if ((member.item->kind == ITEM_SET || member.item->kind == ITEM_EQUATION) && binding.value != NULL &&
            member.repeat == NULL) {
            map_put(&analyser->overrides, ast_plain_path(binding.target),
                    NEW(Override, .value = binding.value, .scope = analyser->experiment));
        }
    }
}

void add_experiment(Analyser *analyser, const AstItem *block) {
    Scope *scope = child_scope(analyser->root);
    scope->block = block;
    scope->rights.sees_everything = true;
    analyser->experiment = scope;
    populate(scope, list_experiment(scope, block));
    override_constants(analyser);
}

void explain_frames(const Analyser *analyser, size_t first_new) {
    const Diagnostics *diagnostics = analyser->library->diagnostics;
    for (size_t index = first_new; index < diagnostics->list.count; index++) {
        Diagnostic *error = diagnostics->list.items[index];
        EACH (member, analyser->experiment->members) {
            const Span span = member.item->span;
            if (member.block->kind == ITEM_FRAME && error->help == NULL &&
                error->span.source == span.source && error->span.start >= span.start &&
                error->span.start < span.end) {
                error->help =
                    format("the experiment '%s' uses the frame '%s' on the model '%s'",
                           analyser->system->name, member.block->name.text, analyser->system->model_name);
            }
        }
    }
}
