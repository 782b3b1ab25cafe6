#include "passes/sums.h"

#include "passes/added.h"
#include "passes/invariants.h"
#include "support/limits.h"

// A count that stays whole may be an index or a bound, of which more is known while it is written out.
bool is_sum(const Expression *expression) {
    const Expression *inner = is_operation(expression, OP_CAST) ? operand(expression, 0) : expression;
    return expression->type == &real_type && inner->kind == EXPR_REDUCE;
}

typedef struct {
    const Freezer *freezer;
    Set in_scope;  // the indices that a term would have too
    bool is_bound; // to its place, by another local or by the very terms that it helps to define
    bool may_fail;
} Inspection;

// Parents are visited first, so an index is noted before it is read.
static void inspect(const Expression *expression, void *context) {
    Inspection *inspection = context;
    const Freezer *freezer = inspection->freezer;
    inspection->may_fail |= may_fail(expression);
    if (expression->kind == EXPR_REDUCE) {
        set_add(&inspection->in_scope, expression->reduction.index);
    } else if (expression->kind == EXPR_VARIABLE && is_local(expression->variable)) {
        inspection->is_bound |= !set_has(&inspection->in_scope, expression->variable);
    } else if (expression->kind == EXPR_VARIABLE && freezer->block != NULL) {
        inspection->is_bound |= block_of(freezer->terms, expression->variable) == freezer->block;
    }
}

static bool make_a_box(Loops loops) {
    bool are_constant = true;
    EACH (loop, loops) {
        are_constant &= is_constant(loop->low) && is_constant(loop->high);
    }
    return are_constant && turn_count(loops) > 0;
}

static Loops loops_read_by(const Expression *sum, Loops around) {
    Loops read = {0};
    EACH (loop, around) {
        read = mentions(sum, loop->index) ? extend_loops(read, loop) : read;
    }
    return read;
}

static bool can_share(const Freezer *freezer, const Expression *sum, bool lets_fail) {
    const Loops own = loops_read_by(sum, freezer->loops);
    if (!make_a_box(own) || turn_count(own) > LARGEST_ARRAY ||
        turn_count(own) >= turn_count(freezer->loops)) {
        return false;
    }
    Inspection inspection = {.freezer = freezer};
    EACH (loop, own) {
        set_add(&inspection.in_scope, loop->index);
    }
    visit(sum, inspect, &inspection);
    return !inspection.is_bound && (lets_fail || !inspection.may_fail);
}

static Expression *share(Freezer *freezer, Expression *frozen, Loops own, Statements *watches) {
    const Equation *equation = add_term(freezer->terms, "shared", own, frozen);
    address_put(freezer->term_watches, equation, watches);
    return read_added(equation->target, turn_number(own));
}

static Expression *freeze_as_term(Freezer *freezer, Expression *sum,
                                  Expression *(*in_place)(Freezer *, Expression *)) {
    const Loops outer_loops = freezer->loops;
    Statements *outer_watches = freezer->watches;
    freezer->loops = loops_read_by(sum, outer_loops);
    freezer->watches = allocate(sizeof *freezer->watches);
    Expression *frozen = in_place(freezer, sum);
    frozen = is_error(frozen) ? frozen : share(freezer, frozen, freezer->loops, freezer->watches);
    freezer->loops = outer_loops;
    freezer->watches = outer_watches;
    return frozen;
}

Expression *freeze_sum(Freezer *freezer, Expression *sum, Expression *(*in_place)(Freezer *, Expression *)) {
    if (freezer->is_always_reached && make_a_box(freezer->loops) && can_share(freezer, sum, true)) {
        return freeze_as_term(freezer, sum, in_place);
    }
    // A term is worked out whether or not its place is reached, so here it must read no guard and be unable
    // to fail. What neither varies nor steers may stay in a condition, which is tested without the added
    // terms.
    Expression *frozen = in_place(freezer, sum);
    if (is_sum(frozen) && (frozen->varies || freezer->steers) && can_share(freezer, frozen, false)) {
        return share(freezer, frozen, loops_read_by(frozen, freezer->loops), allocate(sizeof(Statements)));
    }
    return frozen;
}
