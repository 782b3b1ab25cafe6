#include "analysis/elaborate.h"
void advise_on_system(const Analyser *analyser) {
    (void)analyser;
}
void advise_on_program(const Library *library) {
    (void)library;
}
