// A session as the text of an ordinary, tidy file.
#ifndef RENDER_H
#define RENDER_H

#include "shell/session.h"

typedef struct {
    size_t start; // in the text
    size_t turn;
} ClauseStart;

typedef struct {
    const char *text;
    VECTOR(ClauseStart) starts; // in the order of the text
} Rendering;

// The kind changes one word and no line, so the lines that errors name are those of any listing.
Rendering render(Session session, ModelKind kind);

#endif
