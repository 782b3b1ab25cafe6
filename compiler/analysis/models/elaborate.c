// Walks a model and its parts in the order written.
#include "analysis/models/models.h"

#include "system/evaluate.h"
#include "system/nesting.h"

// The symbol that a member declares, the first time that it is met.
static Symbol *declared_by(Scope *scope, Member member) {
    const char *name = member.item->name.text;
    Symbol *symbol =
        name != NULL ? find_here(is_loop_alias(member) ? scope_of_member(scope, member) : scope, name) : NULL;
    return symbol != NULL && symbol->members.count > 0 && item_of(symbol) == member.item ? symbol : NULL;
}

bool elaborate_declaration(Scope *scope, Member member) {
    Symbol *symbol = declared_by(scope, member);
    if (symbol == NULL) {
        return false;
    }
    PUSH(symbol->scope->analyser->symbols, resolve(symbol));
    note_mention(symbol->scope, (Span){0}, symbol);
    if (symbol->kind == ITEM_FUNCTION) {
        check_function(symbol);
    }
    if (symbol->inner != NULL) {
        elaborate_equations(symbol->inner);
    }
    if (symbol->inner != NULL && symbol->kind == ITEM_COMPONENT) {
        pass_arguments(symbol);
    }
    return true;
}

void elaborate_equations(Scope *scope) {
    EACH (member, scope->members) {
        const AstItem *item = member.item;
        if (elaborate_declaration(scope, member)) {
            continue;
        }
        if (item->kind == ITEM_DERIVATIVE || item->kind == ITEM_NEXT) {
            lower_change(scope, member);
        } else if (item->kind == ITEM_CONSTRAINT) {
            lower_constraint(scope_of_member(scope, member), item);
        } else if (item->kind == ITEM_CONNECTION) {
            lower_connection(scope_of_member(scope, member), item);
        } else if (item->kind == ITEM_EQUATION && member.section->kind == ITEM_COUPLING_SECTION) {
            lower_coupling(scope_of_member(scope, member), item);
        }
    }
    EACH (symbol, scope->symbols) {
        if (symbol->members.count == 0) {
            PUSH(scope->analyser->symbols, resolve(symbol));
        }
    }
}

static const Trigger triggers[] = {
    [AST_RISES] = TRIGGER_RISING, [AST_FALLS] = TRIGGER_FALLING,     [AST_CROSSES] = TRIGGER_CROSSING,
    [AST_WHEN] = TRIGGER_WHEN,    [AST_WHENEVER] = TRIGGER_WHENEVER, [AST_TIMED] = TRIGGER_TIMED,
};

static void lower_rule(Scope *outer, const AstItem *item) {
    const AstRule written = item->rule;
    Scope *scope = child_scope(outer);
    scope->owner = item->name.text != NULL ? item->name.text : span_excerpt(item->span);
    Rule *rule = NEW(Rule, .trigger = triggers[written.kind], .span = item->span, .context = scope->context,
                     .has_limit = written.has_limit);
    if (written.kind == AST_TIMED) {
        rule->timing = lower_timing(scope, written.timing, item->span);
    } else {
        rule->subject =
            lower_scalar(scope, written.subject, written.level != NULL ? &real_type : &boolean_type);
        rule->level = written.level != NULL ? lower_scalar(scope, written.level, &real_type) : NULL;
    }
    if (written.has_limit && written.kind == AST_TIMED) {
        error_at(scope, item->span, "the ticks of a clock never accumulate, so this rule has no limit");
    }
    rule->body = lower_block(scope, written.body);
    rule->limit = lower_block(scope, written.limit);
    if (item->name.text != NULL) {
        Symbol *label = map_get(&scope->component->labels, item->name.text);
        rule->label = format("%s%s", scope->component->shape_prefix, item->name.text);
        PUSH(label->rules, rule);
    }
    if (!is_error(scope->reachable)) {
        PUSH(system_of(scope)->rules, rule);
    }
}

static void lower_task(const Symbol *symbol) {
    Task *task = symbol->task;
    Scope *scope = child_scope(symbol->scope);
    scope->task = task;
    scope->owner = symbol->name.text;
    EACH (parameter, task->parameters) {
        declare_local(scope, (Name){parameter->name, parameter->span}, parameter);
    }
    task->body = lower_block(scope, item_of(symbol)->routine.body);
}

// Such rules stand before all others, so a submodel's own find its `initial` block done.
static void add_opening_rule(System *system, Rule *rule) {
    PUSH(system->rules, rule);
    for (size_t place = system->rules.count - 1; place > system->opening_rule_count; place--) {
        system->rules.items[place] = system->rules.items[place - 1];
    }
    system->rules.items[system->opening_rule_count++] = rule;
}

// The block of a submodel that is not active at the start runs when it first is.
static void lower_opening(Scope *outer, const AstItem *item) {
    Scope *scope = child_scope(outer);
    scope->owner = "initial";
    Statements body = STATEMENTS(block_statement(STATEMENT_BLOCK, lower_block(scope, item->routine.body)));
    if (scope->context.mode != NULL) {
        Expression *is_pending = add_hidden_state(scope, format("%sinitial_is_pending", scope->prefix),
                                                  scope->context.loops, truth(true));
        body = STATEMENTS(assignment(is_pending, truth(false)), body.items[0]);
        add_opening_rule(system_of(scope),
                         NEW(Rule, .trigger = TRIGGER_WHENEVER, .span = item->span, .context = scope->context,
                             .subject = is_pending, .body = body));
    }
    add_in_context(&system_of(scope)->opening, scope->context.loops,
                   mode_condition(scope->context.mode, NULL), body);
}

void elaborate_behaviour(Scope *scope) {
    EACH (member, scope->members) {
        const Symbol *symbol = declared_by(scope, member);
        if (symbol != NULL && symbol->inner != NULL) {
            elaborate_behaviour(symbol->inner);
        } else if (symbol != NULL && (symbol->kind == ITEM_EVENT || symbol->kind == ITEM_PROCESS)) {
            lower_task(symbol);
        } else if (member.item->kind == ITEM_RULE) {
            lower_rule(scope_of_member(scope, member), member.item);
        } else if (member.item->kind == ITEM_INITIAL) {
            lower_opening(scope, member.item);
        }
    }
}

static Statements counted(const Symbol *symbol, Statements body) {
    Expression *one_more = with_span(binary(OP_ADD, symbol->counter, integer_constant(1)), symbol->name.span);
    Statements all = STATEMENTS(assignment(symbol->counter, one_more));
    add_statements(&all, body);
    return all;
}

// An input that nothing drives is in effect a parameter, and can be set and swept as one.
static void settle_input(const Symbol *symbol) {
    Variable *input = symbol->variable;
    const Equation *fallback =
        input->definitions.count > 0 && input->definitions.items[0]->precedence == PRECEDENCE_DEFAULT
            ? input->definitions.items[0]
            : NULL;
    const bool is_driven = input->definitions.count > (fallback != NULL);
    if (is_driven && input->initial.count > 0) {
        error_at(symbol->scope, input->initial.items[0]->span,
                 "the input '%s' is driven, so it cannot also be set", input->name)
            ->label = format("it is driven on %s",
                             span_mention(LAST(input->definitions)->span, input->initial.items[0]->span));
    } else if (!is_driven && (input->initial.count > 0 || (fallback != NULL && is_static(fallback->value)))) {
        input->role = ROLE_PARAMETER;
        if (fallback != NULL) {
            PUSH(input->initial, input->definitions.items[0]);
        }
        input->definitions = (Equations){0};
    } else if (input->definitions.count == 0 && system_of(symbol->scope)->name == NULL &&
               symbol->scope->component == symbol->scope->analyser->root) {
        input->role = ROLE_PARAMETER; // a model on its own leaves it to an experiment
    }
}

static void check_state_changes(const Symbol *symbol) {
    const Variable *state = symbol->variable;
    const ModelKind kind = symbol->scope->component->block->block.kind;
    const bool changes = state->is_assigned || state->derivatives.count > 0 || state->transitions.count > 0;
    if (changes || state->is_doubtful || state->type == &error_type ||
        (kind != KIND_CONTINUOUS && kind != KIND_DISCRETE) ||
        symbol->scope == symbol->scope->analyser->experiment) {
        return;
    }
    const char *name = symbol->name.text;
    error_at(symbol->scope, symbol->name.span, "the state '%s' has no %s, and no rule assigns it", name,
             kind == KIND_CONTINUOUS ? "derivative" : "transition")
        ->help = format("add %s = ..., or declare it as a parameter",
                        kind == KIND_CONTINUOUS ? format("%s'", name) : format("next %s", name));
}

void finish_system(Analyser *analyser) {
    EACH (symbol, analyser->counted) {
        EACH (rule, symbol->rules) {
            rule->body = counted(symbol, rule->body);
        }
        if (symbol->task != NULL) {
            symbol->task->body = counted(symbol, symbol->task->body);
        }
    }
    EACH (symbol, analyser->symbols) {
        if (symbol->variable != NULL && symbol->kind == ITEM_INPUT) {
            settle_input(symbol);
        } else if (symbol->variable != NULL && symbol->kind == ITEM_STATE) {
            check_state_changes(symbol);
        }
    }
}
