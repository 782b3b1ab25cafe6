// The scopes of the loops around equations and rules.
#include "analysis/models/models.h"

static Scope *scope_of_repeat(Scope *scope, Repeat *repeat) {
    if (repeat == NULL || repeat->scope != NULL) {
        return repeat != NULL ? repeat->scope : scope;
    }
    Scope *inner = scope_of_repeat(scope, repeat->outer);
    EACH (range, repeat->item->block.ranges) {
        inner = loop_scope(inner, range);
        if (!check_turns(inner, inner->context.loops, span_join(range.low->span, range.high->span))) {
            inner->symbols.items[0]->value = error_value();
            inner->reachable = error_expression();
        }
    }
    repeat->scope = child_scope(inner);
    EACH (item, repeat->item->block.items) {
        const Member member = {.item = item, .repeat = repeat};
        if (is_loop_alias(member)) {
            Symbol *alias = declare(repeat->scope, item->name, ITEM_LET);
            PUSH(alias->members, member);
        }
    }
    return repeat->scope;
}

Scope *scope_of_member(Scope *scope, Member member) {
    return scope_of_repeat(scope, member.repeat);
}
