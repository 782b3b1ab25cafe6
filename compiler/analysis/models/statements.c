// The statements that take no time and set nothing going. The others are in activities.c and waiting.c.
#include "analysis/models/models.h"

#include "system/evaluate.h"
#include "system/nesting.h"

static Value local_value(const char *name, const Type *type, Shape shape) {
    Variable *local = new_local(name, type);
    Expressions indices = {0};
    for (int number = 0; number < shape.rank; number++) {
        PUSH(local->sizes, shape.sizes[number]);
        PUSH(indices, axis(number));
    }
    local->shape = format("%s%s", name, shape_suffix(shape));
    return (Value){read_element(local, indices), shape};
}

static void bind_local(Scope *scope, Name name, Value local) {
    bind_value(scope, name, local)->variable = is_error(local.element) ? NULL : local.element->variable;
}

void declare_local(Scope *scope, Name name, Variable *local) {
    bind_local(scope, name, scalar(read_scalar(local)));
}

static void assign_each(Statements *out, Value target, Value value, Span span) {
    Loops loops = {0};
    const Expressions indices = add_loops(&loops, target.shape);
    Expression *element = element_at(target, indices);
    const bool is_of_block = element->variable->role == ROLE_LOCAL;
    Statement *statement = is_of_block ? at_span(assignment(element, element_at(value, indices)), span)
                                       : checked_assignment(element, element_at(value, indices), span);
    add_in_loops(out, loops, STATEMENTS(statement));
}

// Works a value out now, into a new local.
static Value snapshot(Statements *out, const char *name, Value value, Span span) {
    const Value local = local_value(name, value.element->type, value.shape);
    if (is_error(value.element)) {
        return value;
    }
    PUSH(*out,
         at_span(declaration(local.element->variable, value.shape.rank == 0 ? value.element : NULL), span));
    if (value.shape.rank > 0) {
        assign_each(out, local, value, span);
    }
    return local;
}

static void lower_local(Scope *scope, AstBinding binding, Statements *out) {
    const Declared declared = lower_declared(scope, binding);
    Value value = error_value();
    if (binding.value != NULL) {
        value = lower_as(scope, binding.value, declared.type);
    } else if (declared.type == &handle_type) {
        value = scalar(whole_constant(&handle_type, 0));
    } else {
        error_at(scope, binding.span, "'let' needs a value")->help = "write: let name = expression";
    }
    if (declared.shape.rank < 0 || !join_shapes(scope, &value.shape, declared.shape, binding.span)) {
        value = error_value();
    }
    bind_local(scope, declared.name, snapshot(out, declared.name.text, value, binding.span));
}

Value declare_handle(Scope *scope, AstBinding binding, Statements *out) {
    const Declared declared = lower_declared(scope, binding);
    Value local = error_value();
    if (declared.shape.rank == 0 && (declared.type == NULL || declared.type == &handle_type)) {
        local = snapshot(out, declared.name.text, scalar(whole_constant(&handle_type, 0)), binding.span);
    } else {
        error_at(scope, binding.target->span, "this gives one handle, so it takes a plain name")->help =
            format("write: let %s = ...", declared.name.text);
    }
    bind_local(scope, declared.name, local);
    return local;
}

static bool check_assignable(const Scope *scope, Reference reference, Span span) {
    const Symbol *symbol = reference.symbol;
    const bool is_of_block = symbol->variable != NULL && symbol->variable->role == ROLE_LOCAL;
    if (!is_of_block && symbol->kind != ITEM_STATE && symbol->kind != ITEM_PARAMETER) {
        const bool is_selector = symbol->variable != NULL && symbol->variable->is_selector;
        error_at(scope, span, "%s cannot be assigned", symbol_in_prose(symbol))->help =
            is_selector ? "write 'switch to' and the submodel"
                        : "only states, parameters and local names can";
    } else if (reference.component != NULL && !scope->rights.sees_everything) {
        error_at(scope, span, "a model cannot assign the variables of its components")->help =
            "give the component an input or an event";
    } else {
        return true;
    }
    return false;
}

// `job.due := x` assigns the whole record, with one field changed.
static Value lower_field_target(Scope *scope, const AstExpression *target, Reference *reference, int *field) {
    const Value record = lower_target(scope, target->member.base, reference);
    const Value part = lower(scope, target, NULL);
    *field = is_error(part.element) ? -1 : type_find_name(record.element->type, target->member.name.text);
    return *field >= 0 ? record : error_value();
}

static Expression *with_field(Expression *record, int field, Expression *value) {
    Expressions fields = {0};
    for (int index = 0; (size_t)index < record->type->fields.count; index++) {
        PUSH(fields, index == field ? value : read_field(record, index));
    }
    return build((Expression){.kind = EXPR_RECORD, .type = record->type}, fields);
}

Value lower_assigned(Scope *scope, const AstExpression *written, int *field, Statements *out) {
    const Symbol *outer = written->kind == AST_MEMBER ? peek_symbol(scope, written->member.base) : NULL;
    const bool is_field = outer != NULL && !has_inside(outer) && field != NULL;
    Reference reference = {0};
    Value target = is_field ? lower_field_target(scope, written, &reference, field)
                            : lower_target(scope, written, &reference);
    const Expression *own_value = reference.symbol != NULL ? reference.symbol->value.element : NULL;
    if (reference.symbol == NULL || (own_value != NULL && is_error(own_value)) ||
        !check_assignable(scope, reference, written->span)) {
        return error_value();
    }
    reference.symbol->variable->is_assigned = true;
    // An index that draws is worked out once.
    for (size_t index = 0; index < target.element->operands.count; index++) {
        if (operand(target.element, index)->has_effect) {
            Expressions indices =
                expression_list_of(target.element->operands.items, target.element->operands.count);
            indices.items[index] = hold_in_local(out, "place", indices.items[index]);
            target.element = read_element(target.element->variable, indices);
        }
    }
    return target;
}

static void lower_assignment(Scope *scope, const AstStatement *statement, Statements *out) {
    int field = -1;
    const Value target = lower_assigned(scope, statement->assignment.target, &field, out);
    const Type *type = field >= 0 && !is_error(target.element) ? target.element->type->fields.items[field]
                                                               : target.element->type;
    Value value = lower_as(scope, statement->assignment.value, type);
    if (!check_sides(scope, target, value, statement->span)) {
        return;
    }
    value.element = field >= 0 ? with_field(target.element, field, value.element) : value.element;
    // The right side is read whole before any element is written.
    if (target.shape.rank > 0 && !is_static(value.element)) {
        value = snapshot(out, "assigned", (Value){value.element, target.shape}, statement->span);
    }
    assign_each(out, target, value, statement->span);
}

static void lower_for(Scope *scope, const AstStatement *statement, size_t depth, Statements *out) {
    if (depth == statement->loop.ranges.count) {
        add_statements(out, lower_block(scope, statement->loop.body));
        return;
    }
    Scope *inner = loop_scope(scope, statement->loop.ranges.items[depth]);
    const Loop *loop = LAST(inner->context.loops);
    Expression *high = is_static(loop->high) ? loop->high : hold_in_local(out, "last", loop->high);
    Statements body = {0};
    lower_for(inner, statement, depth + 1, &body);
    PUSH(*out, at_span(for_statement(loop->index, loop->low, high, body), statement->span));
}

static void lower_while(Scope *scope, const AstStatement *statement, Statements *out) {
    Statements body = {0};
    if (statement->branch.condition != NULL) {
        Expression *condition = lower_scalar(scope, statement->branch.condition, &boolean_type);
        PUSH(body, if_then(unary(OP_NOT, condition), STATEMENTS(break_statement())));
    }
    PUSH(body, call_statement(CALL_COUNT_TURN, OPERANDS(quoted_site(statement->span))));
    add_statements(&body, lower_block(scope, statement->branch.body));
    PUSH(*out, at_span(block_statement(STATEMENT_LOOP, body), statement->span));
}

static void lower_branch(Scope *scope, const AstStatement *statement, Statements *out) {
    Expression *condition = lower_scalar(scope, statement->branch.condition, &boolean_type);
    const Statements body = lower_block(scope, statement->branch.body);
    const Statements otherwise = lower_block(scope, statement->branch.otherwise);
    if (is_constant(condition)) {
        PUSH(*out, block_statement(STATEMENT_BLOCK, has_value(condition, 1) ? body : otherwise));
    } else {
        PUSH(*out, at_span(if_statement(condition, body, otherwise), statement->span));
    }
}

// Adds to `writes` the assignment for one argument of a `switch to`, whose value is read into `reads`.
static void lower_reinitialisation(Scope *scope, Reference submodel, const AstExpression *given,
                                   Statements *reads, Statements *writes) {
    if (given->kind != AST_NAMED) {
        error_at(scope, given->span, "the arguments of 'switch to' are given by name, as in Flight(x = 0)");
        return;
    }
    const Name name = given->member.name;
    Reference reference = submodel;
    reference.symbol = find_symbol(submodel.symbol->inner, name.text);
    if (reference.symbol == NULL) {
        report_undefined(scope, name, submodel.symbol);
        return;
    }
    if (!check_assignable(scope, (Reference){.symbol = resolve(reference.symbol)}, name.span)) {
        return;
    }
    reference.symbol->variable->is_assigned = true;
    const Value target = place_value(reference, reference.symbol->value);
    const Value value = lower_as(scope, given->member.base, target.element->type);
    if (check_sides(scope, target, value, given->span)) {
        const Value read = is_constant(value.element)
                               ? value
                               : snapshot(reads, format("new_%s", name.text), value, given->span);
        assign_each(writes, target, read, given->span);
    }
}

static void lower_switch(Scope *scope, const AstStatement *statement, Statements *out) {
    const AstExpression *written = statement->operand;
    const Reference submodel = find_reference(scope, callee_of(written));
    if (submodel.symbol == NULL) {
        return;
    }
    if (submodel.symbol->kind != ITEM_SUBMODEL || submodel.leading.rank > 0 ||
        (submodel.component != NULL && !scope->rights.sees_everything)) {
        error_at(scope, written->span, "'switch to' takes one of this multimodel's submodels, and this is %s",
                 symbol_in_prose(submodel.symbol));
        return;
    }
    note_use(submodel.symbol);
    Statements writes = {0};
    EACH (given, arguments_of(written)) {
        lower_reinitialisation(scope, submodel, given, out, &writes);
    }
    // A nested submodel becomes active with all those around it.
    const Scope *owner = submodel.symbol->scope;
    Mode *target = submodel.symbol->inner->context.mode;
    for (const Mode *mode = target; mode != owner->component->context.mode; mode = mode->parent) {
        Expression *selector = for_components(owner, operand(mode->test, 0), submodel.indices);
        PUSH(writes, at_span(assignment(selector, operand(mode->test, 1)), statement->span));
    }
    PUSH(system_of(scope)->switches, (Switch){scope->context.mode, target, scope->owner, statement->span});
    add_statements(out, writes);
}

static void lower_evaluation(Scope *scope, const AstStatement *statement, Statements *out) {
    const Symbol *callee = peek_symbol(scope, statement->operand->list.base);
    if (callee != NULL &&
        (callee->kind == ITEM_EVENT || callee->kind == ITEM_PROCESS || callee->kind == ITEM_PORT)) {
        error_at(scope, statement->span, "%s is not called", symbol_in_prose(callee))->help =
            format("write '%s' before it", callee->kind == ITEM_EVENT  ? "schedule"
                                           : callee->kind == ITEM_PORT ? "send"
                                                                       : "start");
        return;
    }
    Expression *value = lower_scalar(scope, statement->operand, NULL);
    if (!value->has_effect && !is_error(value)) {
        error_at(scope, statement->span, "this works out a value and does nothing with it")->help =
            "assign it with ':='";
    }
    hold_in_local(out, "unused", value);
}

static void lower_statement(Scope *scope, const AstStatement *statement, Statements *out) {
    switch (statement->kind) {
    case AST_ASSIGN:
        lower_assignment(scope, statement, out);
        break;
    case AST_LOCAL:
        EACH (binding, statement->locals) {
            lower_local(scope, binding, out);
        }
        break;
    case AST_BRANCH:
        lower_branch(scope, statement, out);
        break;
    case AST_FOR:
        lower_for(scope, statement, 0, out);
        break;
    case AST_WHILE:
        lower_while(scope, statement, out);
        break;
    case AST_SWITCH:
        lower_switch(scope, statement, out);
        break;
    case AST_STOP:
        system_of(scope)->has_stop = true;
        PUSH(*out, at_span(call_statement(CALL_STOP, NO_OPERANDS), statement->span));
        break;
    case AST_EVALUATE:
        lower_evaluation(scope, statement, out);
        break;
    default:
        lower_activity(scope, statement, out);
    }
}

Statements lower_block(Scope *scope, AstStatements block) {
    Scope *inner = child_scope(scope);
    Statements statements = {0};
    inner->rights.draws = true;
    inner->rights.acts = true;
    EACH (statement, block) {
        lower_statement(inner, statement, &statements);
    }
    return statements;
}
