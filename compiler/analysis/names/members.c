// Flattens a block's sections and loops into a list, and lays a model over the one that it refines.
#include "analysis/names/names.h"

static bool ends_section(const AstItem *item) {
    return (is_in_group(item->kind, GROUP_BLOCK) || is_in_group(item->kind, GROUP_DECLARATION)) &&
           item->kind != ITEM_LET && item->kind != ITEM_FOR && item->kind != ITEM_RULE;
}

static void add_members(Members *members, AstItems items, Member place) {
    EACH (item, items) {
        place.item = item;
        place.section = is_heading(item->kind) ? item : ends_section(item) ? NULL : place.section;
        if (item->kind == ITEM_FOR) {
            Member inner = place;
            inner.repeat = NEW(Repeat, .item = item, .outer = place.repeat);
            add_members(members, item->block.items, inner);
        } else {
            PUSH(*members, place);
        }
    }
}

static const char *block_key(AstItemKind kind, const char *name) {
    return format("%d %s", kind, name);
}

void add_block(Library *library, const AstItem *block) {
    const AstItem *earlier = block_named(library, block->kind, block->name.text);
    if (earlier != NULL) {
        report_error(library->diagnostics, block->name.span, "'%s' is already declared", block->name.text)
            ->label = format("on %s", span_mention(earlier->span, block->span));
    } else {
        map_put(&library->blocks, block_key(block->kind, block->name.text), block);
    }
}

const AstItem *block_named(const Library *library, AstItemKind kind, const char *name) {
    return map_get(&library->blocks, block_key(kind, name));
}

const AstItem *find_block(const Scope *scope, Name name, AstItemKind kind, AstItemKind other_kind) {
    const Library *library = scope->analyser->library;
    const AstItem *block = block_named(library, kind, name.text);
    block = block != NULL ? block : block_named(library, other_kind, name.text);
    if (block != NULL || is_doubtful(scope, name.text)) {
        return block;
    }
    Strings names = {0};
    EACH (item, library->program->items) {
        if (item->kind == kind || item->kind == other_kind) {
            PUSH(names, item->name.text);
        }
    }
    error_at(scope, name.span, "there is no %s '%s'", kind == ITEM_MODEL ? "model" : "frame or parameter set",
             name.text)
        ->suggestion = suggest_among(MEANT_BLOCK, name.text, name.span, names);
    return NULL;
}

const AstItem *find_model(const Scope *scope, Name name) {
    return find_block(scope, name, ITEM_MODEL, ITEM_MODEL);
}

// What a refinement's member replaces: the members with the same key. NULL if it only adds.
static const char *replacement_key(Member member) {
    const AstItem *item = member.item;
    if (item->kind == ITEM_DERIVATIVE || item->kind == ITEM_NEXT) {
        return format("change %s", item->name.text);
    }
    if (item->kind == ITEM_EQUATION && item->binding.target->kind != AST_NAME) {
        return ast_plain_path(item->binding.target);
    }
    if (item->kind == ITEM_RULE) {
        return item->name.text != NULL ? format("rule %s", item->name.text) : NULL;
    }
    return !is_in_group(item->kind, GROUP_EXPERIMENT) && !is_loop_alias(member) ? item->name.text : NULL;
}

static Members refine(Members base, Members own) {
    Map replaced = {0};
    EACH (member, own) {
        const char *key = replacement_key(member);
        if (key != NULL) {
            map_put(&replaced, key, member.item);
            // What is no longer a state has no derivative either.
            map_put(&replaced, member.item->kind != ITEM_STATE ? format("change %s", key) : key, member.item);
        }
    }
    Members all = {0};
    EACH (member, base) {
        if (replacement_key(member) == NULL || map_get(&replaced, replacement_key(member)) == NULL) {
            PUSH(all, member);
        }
    }
    PUSH_ALL(all, own);
    return all;
}

static Members list_refined(const Scope *scope, const AstItem *block, Strings path) {
    Members own = {0};
    add_members(&own, block->block.items, (Member){.block = block});
    if (block->kind == ITEM_MODEL) {
        note_definition(scope, block, block->extent);
    }
    if (block->kind != ITEM_MODEL || block->block.base.text == NULL) {
        return own;
    }
    PUSH(path, block->name.text);
    if (find_string(path, block->block.base.text) >= 0) {
        error_at(scope, block->block.base.span, "a model cannot refine itself: %s -> %s", join(path, " -> "),
                 block->block.base.text);
        return own;
    }
    const AstItem *base = find_model(scope, block->block.base);
    return base != NULL ? refine(list_refined(scope, base, path), own) : own;
}

Members list_members(const Scope *scope, const AstItem *block) {
    return list_refined(scope, block, (Strings){0});
}

bool is_loop_alias(Member member) {
    return member.item->kind == ITEM_LET && member.repeat != NULL &&
           member.item->binding.target->kind == AST_NAME;
}
