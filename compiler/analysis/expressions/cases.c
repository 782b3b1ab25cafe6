// Decision tables. Each combination of the subjects must be matched by exactly one row.
#include "analysis/expressions/expressions.h"

enum { ANY_VALUE = -1, MOST_LISTED = 6 };

typedef struct {
    Scope *scope;
    const AstExpression *table;
    Expressions subjects;
    int *patterns; // a row after another
} Decision;

static int lower_pattern(Scope *scope, const AstExpression *pattern, const Type *type, bool *is_valid) {
    if (pattern->kind == AST_NAME && same(pattern->text, "_")) {
        return ANY_VALUE;
    }
    const Expression *value = lower_scalar(scope, pattern, type);
    if (!is_constant(value) && !is_error(value)) {
        error_at(scope, pattern->span, "a row lists values, not variables")->help =
            format("write one of %s, or '_' for any", join_in_prose(type->names, "or"));
    }
    *is_valid &= is_constant(value);
    return is_constant(value) ? (int)value->constant.whole : ANY_VALUE;
}

static bool lower_patterns(Decision *decision) {
    const AstRows rows = decision->table->table.rows;
    const size_t width = decision->subjects.count;
    bool is_valid = true;
    decision->patterns = allocate(rows.count * width * sizeof(int));
    for (size_t index = 0; index < rows.count; index++) {
        const AstRow row = rows.items[index];
        const bool is_else = row.patterns.count == 0;
        if (is_else ? index + 1 < rows.count : row.patterns.count != width) {
            error_at(decision->scope, row.span,
                     is_else ? "the 'else' row must be the last"
                             : "this row needs %zu value%s, one for each subject",
                     width, plural(width));
            return false;
        }
        for (size_t column = 0; column < width; column++) {
            decision->patterns[index * width + column] =
                is_else ? ANY_VALUE
                        : lower_pattern(decision->scope, row.patterns.items[column],
                                        decision->subjects.items[column]->type, &is_valid);
        }
    }
    return is_valid;
}

static int value_in(const Decision *decision, size_t combination, size_t column) {
    for (size_t later = decision->subjects.count - 1; later > column; later--) {
        combination /= decision->subjects.items[later]->type->names.count;
    }
    return (int)(combination % decision->subjects.items[column]->type->names.count);
}

static const char *combination_name(const Decision *decision, size_t combination) {
    Strings names = {0};
    for (size_t column = 0; column < decision->subjects.count; column++) {
        PUSH(names,
             decision->subjects.items[column]->type->names.items[value_in(decision, combination, column)]);
    }
    return format("'%s'", join(names, ", "));
}

// Gives a row all the combinations that it matches, from `column` on. Returns false at one already taken.
static bool claim(const Decision *decision, const AstRow **owners, size_t row, size_t column,
                  size_t combination) {
    const AstRow *claimant = &decision->table->table.rows.items[row];
    if (column == decision->subjects.count) {
        const AstRow *owner = owners[combination];
        if (owner != NULL && claimant->patterns.count > 0) {
            error_at(decision->scope, claimant->span, "two rows of this table match %s",
                     combination_name(decision, combination))
                ->label = format("the other is on %s", span_mention(owner->span, claimant->span));
            return false;
        }
        owners[combination] = claimant;
        return true;
    }
    const int pattern = decision->patterns[row * decision->subjects.count + column];
    const size_t count = decision->subjects.items[column]->type->names.count;
    for (size_t value = 0; value < count; value++) {
        if ((pattern == ANY_VALUE || (size_t)pattern == value) &&
            !claim(decision, owners, row, column + 1, combination * count + value)) {
            return false;
        }
    }
    return true;
}

static void check_rows(const Decision *decision, size_t combination_count) {
    const AstRow **owners = allocate(combination_count * sizeof(AstRow *));
    bool is_consistent = true;
    for (size_t row = 0; row < decision->table->table.rows.count; row++) {
        is_consistent &= claim(decision, owners, row, 0, 0);
    }
    Strings missing = {0};
    size_t missing_count = 0;
    for (size_t combination = 0; is_consistent && combination < combination_count; combination++) {
        if (owners[combination] == NULL && missing_count++ < MOST_LISTED) {
            PUSH(missing, combination_name(decision, combination));
        }
    }
    if (missing_count > MOST_LISTED) {
        PUSH(missing, format("%zu more", missing_count - MOST_LISTED));
    }
    if (missing_count > 0) {
        error_at(decision->scope, decision->table->span, "this table has no row for %s",
                 join_in_prose(missing, "or"))
            ->help = "add the missing rows, or a last row 'else => ...'";
    }
}

// Returns the number of combinations, or 0 after an error.
static size_t lower_subjects(Decision *decision, Expressions *bindings) {
    size_t combination_count = 1;
    EACH (written, decision->table->table.subjects) {
        Expression *subject = lower_scalar(decision->scope, written, NULL);
        const bool has_values =
            subject->type->kind == TYPE_BOOLEAN || subject->type->kind == TYPE_ENUMERATION;
        if (!has_values && !is_error(subject)) {
            error_at(decision->scope, written->span,
                     "the subject of a table is an enumeration or a condition, but this is %s",
                     type_in_prose(subject->type));
        }
        combination_count *= has_values ? subject->type->names.count : 0;
        if (combination_count > LARGEST_CASE_TABLE) {
            error_at(decision->scope, decision->table->span,
                     "this table has too many combinations; the limit is %d", LARGEST_CASE_TABLE);
            return 0;
        }
        PUSH(decision->subjects, share(subject, bindings));
    }
    return combination_count;
}

static Expression *row_condition(const Decision *decision, size_t row) {
    Expression *condition = truth(true);
    for (size_t column = 0; column < decision->subjects.count; column++) {
        Expression *subject = decision->subjects.items[column];
        const int pattern = decision->patterns[row * decision->subjects.count + column];
        condition = pattern == ANY_VALUE
                        ? condition
                        : binary(OP_AND, condition,
                                 binary(OP_EQUAL, subject, whole_constant(subject->type, pattern)));
    }
    return condition;
}

Value lower_case(Scope *scope, const AstExpression *table, const Type *hint) {
    const AstRows rows = table->table.rows;
    Decision decision = {.scope = scope, .table = table};
    Expressions bindings = {0};
    const size_t combination_count = lower_subjects(&decision, &bindings);
    const bool is_valid = combination_count > 0 && lower_patterns(&decision);
    if (is_valid) {
        check_rows(&decision, combination_count);
    }
    Value result = error_value();
    for (size_t row = rows.count; row-- > 0;) {
        const bool is_last = row + 1 == rows.count;
        Value value =
            lower(scope, rows.items[row].result, hint != NULL || is_last ? hint : result.element->type);
        if (!is_last && is_valid &&
            join_shapes(scope, &value.shape, result.shape, rows.items[row].result->span)) {
            unify(scope, &result.element, &value.element, rows.items[row].result->span);
            value.element = choose(row_condition(&decision, row), value.element, result.element);
        }
        result = value;
    }
    result.element = is_valid ? wrap_shared(result.element, bindings) : error_expression();
    return result;
}
