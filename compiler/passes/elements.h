// What an expression reads at one turn of its loops, element by element.
#ifndef ELEMENTS_H
#define ELEMENTS_H

#include "system/evaluate.h"

typedef struct ElementReader ElementReader;

struct ElementReader {
    bool (*wants)(ElementReader *reader, const Variable *variable);
    void (*read)(ElementReader *reader, const Variable *variable, int64_t element);
};

// A branch that the indices rule out is left out. An index that only a run can know reads every element.
void read_elements(ElementReader *reader, const Expression *expression, const Binding *turn);

#endif
