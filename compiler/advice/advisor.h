// What the families of warnings share. A model is analysed once for each use, and each use is judged on its
// own: it may raise a suspicion about a place, or acquit it. What is suspected and never acquitted is
// reported.
#ifndef ADVISOR_H
#define ADVISOR_H

#include "analysis/names/names.h"

typedef struct {
    Diagnostics suspicions;
    Map acquitted;
} Advisor;

// The result is there to be given a label or help.
#define SUSPECT(advisor, span, ...) report_warning(&(advisor)->suspicions, span, __VA_ARGS__)
void acquit(Advisor *advisor, Span span);

// unused.c
void advise_on_unused_names(Advisor *advisor, const Analyser *analyser);
void advise_on_unused_frames(Advisor *advisor, const Analyser *analyser);
// reachability.c
void advise_on_reachability(Advisor *advisor, const Analyser *analyser);
// equalities.c
void advise_on_equalities(Advisor *advisor, const System *system);
// overwrites.c
void advise_on_overwrites(Advisor *advisor, const System *system);
// resources.c
void advise_on_resources(Advisor *advisor, const System *system);

#endif
