// Reads a file and, once each, the files that it imports.
#include "syntax/parse.h"

#include "io/decode.h"
#include "support/limits.h"

#include <errno.h>
#include <sys/stat.h>

typedef struct {
    Program *program;
    Diagnostics *diagnostics;
    Map read_files;
    Strings open_files; // the chain of imports, as identities
    Strings open_paths;
} Importer;

static const Source *read_source(const char *path, Span asked_at, Diagnostics *diagnostics) {
    const char *text = move_string(gest_read_text(path, LARGEST_FILE));
    if (text == NULL) {
        report_error(diagnostics, asked_at, "cannot read '%s': %s%s", path, gest_read_failure(errno),
                     errno == EFBIG ? format("; the limit is %d MB", LARGEST_FILE >> 20) : "");
        return NULL;
    }
    return source_from_text(path, composed(text));
}

const char *path_beside(const Source *source, const char *path) {
    const char *last_slash = strrchr(source->path, '/');
    return path[0] == '/' || last_slash == NULL
               ? path
               : format("%.*s/%s", (int)(last_slash - source->path), source->path, path);
}

// The same for every path that leads to one file.
static const char *identity(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 ? format("%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino)
                                    : path;
}

static bool report_cycle(const Importer *importer, const char *path, Span span) {
    Strings cycle = {0};
    for (size_t index = 0; index < importer->open_files.count; index++) {
        if (cycle.count > 0 || same(importer->open_files.items[index], identity(path))) {
            PUSH(cycle, importer->open_paths.items[index]);
        }
    }
    if (cycle.count > 0) {
        report_error(importer->diagnostics, span, "these files import each other in a cycle: %s -> %s",
                     join(cycle, " -> "), cycle.items[0])
            ->help = "move what they share into a file of its own";
    }
    return cycle.count > 0;
}

static void add_source(Importer *importer, const Source *source);

static void follow(Importer *importer, const AstItem *import) {
    const char *path = path_beside(import->span.source, import->name.text);
    if (report_cycle(importer, path, import->name.span) ||
        map_get(&importer->read_files, identity(path)) != NULL) {
        return;
    }
    if (importer->open_files.count > DEEPEST_IMPORT) {
        report_error(importer->diagnostics, import->span, "imports are nested too deeply; the limit is %d",
                     DEEPEST_IMPORT);
        importer->program->is_shapeless = true;
        return;
    }
    const Source *source = read_source(path, import->name.span, importer->diagnostics);
    if (source != NULL) {
        add_source(importer, source);
    } else {
        importer->program->is_shapeless = true;
    }
}

static void add_source(Importer *importer, const Source *source) {
    Program *program = importer->program;
    const size_t first = program->items.count;
    map_put(&importer->read_files, identity(source->path), source);
    PUSH(importer->open_files, identity(source->path));
    PUSH(importer->open_paths, source->path);
    PUSH(program->sources, source);
    parse_source(program, source, importer->diagnostics);
    const size_t end = program->items.count;
    for (size_t index = first; index < end; index++) {
        if (program->items.items[index]->kind == ITEM_IMPORT) {
            follow(importer, program->items.items[index]);
        }
    }
    importer->open_files.count--;
    importer->open_paths.count--;
}

Program *parse_program(const Source *source, Diagnostics *diagnostics) {
    Importer importer = {.program = NEW(Program, .source = source), .diagnostics = diagnostics};
    add_source(&importer, source);
    return importer.program;
}

Program *read_program(const char *path, Diagnostics *diagnostics) {
    const Source *source = read_source(path, (Span){0}, diagnostics);
    return source != NULL ? parse_program(source, diagnostics) : NULL;
}
