#include "analysis/habits.h"

#include <strings.h>

typedef struct {
    const char *names; // with a space before and after each
    const char *hint;
} Habit;

static const char *find_hint(const Habit *habits, size_t count, const char *name) {
    for (size_t index = 0; index < count; index++) {
        if (strstr(habits[index].names, format(" %s ", name)) != NULL) {
            return habits[index].hint;
        }
    }
    return NULL;
}

const char *hint_for_undefined_name(const char *name) {
    static const Habit habits[] = {
        {" t now ", "the time is called 'time'"},
        {" ln ", "the natural logarithm is 'log'"},
        {" pow power ", "a power is written with '^'"},
        {" fabs ", "write 'abs'"},
        {" e ", "Euler's number is exp(1)"},
        {" π M_PI ", "write 'pi'"},
        {" True ", "write 'true'"},
        {" False ", "write 'false'"},
        {" der ", "a derivative is written x' = ..., and cannot be read"},
        {" pre ", "write the name alone: in a rule a state has its old value until it is assigned"},
        {" reinit ", "assign the state: x := ..."},
        {" sample ", "a rule on a clock starts 'every PERIOD from START then'"},
        {" terminate ", "write 'stop'"},
        {" np numpy math Math ", "functions need no prefix: write sin(x), exp(x), pi"},
        {" env ", "there is no environment: the time is 'time', and a process waits with 'hold'"},
        {" print printf disp ", "results come from 'observe' and 'measure' in an experiment"},
        {" rand random ", "draw with uniform(0, 1)"},
        {" randn gauss ", "draw with normal(mean, sd)"},
        {" expovariate ", "write exponential(mean); it takes the mean, not the rate"},
        {" zeros ones ", "a single value fills an array: state u[n] = 0"},
        {" len numel ", "write 'length'"},
        {" inf Inf ", "there is no infinity; use a large number such as 1e300"},
        {" remaining ", "'remaining' exists only in the 'on interrupt' block of a 'hold'"},
    };
    return find_hint(habits, COUNT_OF(habits), name);
}

const char *hint_for_method(const char *name) {
    static const Habit habits[] = {
        {" ode45 ode23 ode113 RK45 rk45 DOP853 dopri5 ", "write 'method nonstiff'"},
        {" ode23s Radau radau ", "write 'method stiff'"},
        {" ode15s dassl cvode ", "write 'method bdf'"},
        {" lsoda LSODA ", "write 'method auto'"},
    };
    return find_hint(habits, COUNT_OF(habits), name);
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
