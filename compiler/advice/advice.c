#include "advice/advice.h"

#include "advice/advisor.h"

void acquit(Advisor *advisor, Span span) {
    map_put(&advisor->acquitted, span_key(span), advisor);
}

void advise(const Library *library) {
    Advisor advisor = {0};
    EACH (analyser, library->analysers) {
        advise_on_unused_names(&advisor, analyser);
        advise_on_unused_frames(&advisor, analyser);
        advise_on_reachability(&advisor, analyser);
        advise_on_equalities(&advisor, analyser->system);
        advise_on_overwrites(&advisor, analyser->system);
        advise_on_resources(&advisor, analyser->system);
    }
    EACH (suspicion, advisor.suspicions.list) {
        const Span span = suspicion->span;
        if (span.source == library->program->source && map_get(&advisor.acquitted, span_key(span)) == NULL) {
            *report_warning(library->diagnostics, span, "%s", suspicion->message) = *suspicion;
        }
    }
}
