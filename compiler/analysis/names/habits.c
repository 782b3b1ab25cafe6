// Habits from other tools that are sound in grammar, and so show only in analysis. The others are in
// syntax/hints.c.
#include "analysis/names/names.h"

#include <strings.h>

typedef struct {
    const char *names; // with a space before and after each
    const char *advice;
    const char *replacement; // NULL if it takes more than another name
} Habit;

static Suggestion find_habit(const Habit *habits, size_t count, Name name) {
    const char *word = format(" %s ", name.text);
    for (size_t index = 0; index < count; index++) {
        if (strstr(habits[index].names, word) != NULL) {
            return (Suggestion){MEANT_HABIT, habits[index].replacement, name.span,
                                .advice = habits[index].advice};
        }
    }
    return (Suggestion){0};
}

Suggestion habit_behind_name(Name name) {
    static const Habit habits[] = {
        {" t now ", "the time is called 'time'", "time"},
        {" ln ", "the natural logarithm is 'log'", "log"},
        {" pow power ", "a power is written with '^'", NULL},
        {" fabs ", "write 'abs'", "abs"},
        {" e ", "Euler's number is exp(1)", NULL},
        {" π M_PI ", "write 'pi'", "pi"},
        {" True ", "write 'true'", "true"},
        {" False ", "write 'false'", "false"},
        {" der ", "a derivative is written x' = ..., and cannot be read", NULL},
        {" pre ", "write the name alone: in a rule a state has its old value until it is assigned", NULL},
        {" reinit ", "assign the state: x := ...", NULL},
        {" sample ", "a rule on a clock starts 'every PERIOD from START then'", NULL},
        {" terminate ", "write 'stop'", NULL},
        {" np numpy math Math ", "functions need no prefix: write sin(x), exp(x), pi", NULL},
        {" env ", "there is no environment: the time is 'time', and a process waits with 'hold'", NULL},
        {" print printf disp ", "results come from 'observe' and 'measure' in an experiment", NULL},
        {" rand random ", "draw with uniform(0, 1)", NULL},
        {" randn gauss ", "draw with normal(mean, sd)", NULL},
        {" expovariate ", "write exponential(mean); it takes the mean, not the rate", NULL},
        {" zeros ones ", "a single value fills an array: state u[n] = 0", NULL},
        {" len numel ", "write 'length'", "length"},
        {" inf Inf ", "there is no infinity; use a large number such as 1e300", NULL},
        {" remaining ", "'remaining' exists only in the 'on interrupt' block of a 'hold'", NULL},
    };
    return find_habit(habits, COUNT_OF(habits), name);
}

Suggestion habit_behind_method(Name name) {
    static const Habit habits[] = {
        {" ode45 ode23 ode113 RK45 rk45 DOP853 dopri5 ", "write 'method nonstiff'", "nonstiff"},
        {" ode23s Radau radau ", "write 'method stiff'", "stiff"},
        {" ode15s dassl cvode ", "write 'method bdf'", "bdf"},
        {" lsoda LSODA ", "write 'method auto'", "auto"},
    };
    return find_habit(habits, COUNT_OF(habits), name);
}

const char *state_behind_derivative(const Scope *scope, const char *name) {
    static const char *const spellings[][2] = {{"d", ""},   {"d", "dt"},  {"d", "_dt"},
                                               {"", "dot"}, {"", "_dot"}, {"der_", ""}};
    for (; scope != NULL; scope = scope->parent) {
        EACH (symbol, scope->symbols) {
            for (size_t index = 0; symbol->kind == ITEM_STATE && index < COUNT_OF(spellings); index++) {
                if (same(name,
                         format("%s%s%s", spellings[index][0], symbol->name.text, spellings[index][1]))) {
                    return symbol->name.text;
                }
            }
        }
    }
    return NULL;
}

bool names_stop_time(const char *name) {
    static const char *const names[] = {"stop_time",  "stoptime", "end_time", "endtime",
                                        "final_time", "t_end",    "tend",     "t_final",
                                        "tfinal",     "t_max",    "tmax",     "tspan"};
    for (size_t index = 0; index < COUNT_OF(names); index++) {
        if (strcasecmp(name, names[index]) == 0) {
            return true;
        }
    }
    return false;
}
