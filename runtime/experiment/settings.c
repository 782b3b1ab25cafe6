// Reads the values of `--set`.
#include "experiment/session.h"

#include "io/names.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool gest_add_setting(gest_session *session, gest_setting setting) {
    if (session->setting_count == session->setting_capacity) {
        gest_setting *moved =
            realloc(session->settings, (2 * session->setting_capacity + 4) * sizeof setting);
        if (moved == NULL) {
            return gest_complain(session->options->program, "out of memory");
        }
        session->settings = moved;
        session->setting_capacity = 2 * session->setting_capacity + 4;
    }
    session->settings[session->setting_count++] = setting;
    return true;
}

static bool complain_of_name(const gest_session *session, const char *name) {
    const gest_model *model = session->model;
    char typed[GEST_NAME_SIZE];
    char nearest[GEST_NAME_SIZE] = "";
    gest_plain_name(typed, name);
    gest_suggestion suggestion = {.typed = typed};
    for (size_t index = 0; index < model->variable_count; index++) {
        char plain[GEST_NAME_SIZE];
        gest_plain_name(plain, model->variables[index].quantity.name);
        if (strcmp(plain, typed) == 0) {
            return gest_complain(session->options->program, "--set: '%s' is no element of %s", name,
                                 model->variables[index].quantity.name);
        }
        const char *own_part = strrchr(plain, '.') != NULL ? strrchr(plain, '.') + 1 : plain;
        if (gest_consider(&suggestion, plain) || gest_consider(&suggestion, own_part)) {
            memcpy(nearest, plain, sizeof nearest);
        }
    }
    return gest_complain(session->options->program, "--set: '%s' has no parameter or state '%s'%s%s%s",
                         model->model_name, name, nearest[0] != '\0' ? "; did you mean '" : "", nearest,
                         nearest[0] != '\0' ? "'?" : "");
}

// Reads one value, and moves `text` past it.
static bool read_value(const gest_quantity *quantity, const char **text, gest_cell *cell) {
    const char *start = *text + strspn(*text, " ");
    const size_t length = strcspn(start, " ,]");
    char *end = NULL;
    *text = start + length + strspn(start + length, " ");
    *cell = (gest_cell){.kind = quantity->kind, .real = strtod(start, &end)};
    if (quantity->kind == GEST_CELL_NAME) {
        for (; quantity->values[cell->integer] != NULL; cell->integer++) {
            cell->name = quantity->values[cell->integer];
            if (strlen(cell->name) == length && strncmp(cell->name, start, length) == 0) {
                return true;
            }
        }
        return false;
    }
    if (length == 0 || end != start + length || !isfinite(cell->real)) {
        return false;
    }
    errno = 0;
    cell->integer = strtoll(start, &end, 10);
    if (quantity->kind == GEST_CELL_REAL || (end == start + length && errno == 0)) {
        return true;
    }
    cell->integer = fabs(cell->real) <= 0x1p53 ? (int64_t)cell->real : 0;
    return (double)cell->integer == cell->real;
}

static void add_allowed_values(gest_buffer *text, const gest_quantity *quantity) {
    if (quantity->kind != GEST_CELL_NAME) {
        gest_buffer_print(text, "%s", quantity->kind == GEST_CELL_REAL ? "a number" : "a whole number");
        return;
    }
    for (size_t index = 0; quantity->values[index] != NULL; index++) {
        gest_buffer_print(text, "%s%s", index > 0 ? ", " : "one of ", quantity->values[index]);
    }
}

static bool complain_of_value(const gest_session *session, const gest_quantity *quantity, const char *written,
                              size_t count) {
    gest_buffer wanted = {0};
    add_allowed_values(&wanted, quantity);
    if (count > 1) {
        gest_buffer_print(&wanted, ", or a list of %zu such as [1, 2]", count);
    }
    gest_complain(session->options->program, "--set %s: the value must be %s", written,
                  gest_buffer_text(&wanted));
    gest_buffer_free(&wanted);
    return false;
}

static bool read_list(gest_session *session, gest_setting whole, const char *text) {
    const gest_quantity *quantity = &session->model->variables[whole.variable].quantity;
    for (size_t element = 0; element < whole.count; element++) {
        gest_setting one = {whole.variable, whole.first + element, 1, {0}};
        text += strspn(text, " [],");
        if (!read_value(quantity, &text, &one.value) || !gest_add_setting(session, one)) {
            return false;
        }
    }
    return text[strspn(text, " ]")] == '\0';
}

static bool read_setting(gest_session *session, const char *written) {
    const gest_model *model = session->model;
    const char *text = strchr(written, '=') + 1;
    char name[GEST_NAME_SIZE];
    size_t length = 0;
    for (const char *at = written; *at != '=' && length + 1 < sizeof name; at++) {
        name[length] = *at;
        length += *at != ' ';
    }
    name[length] = '\0';
    // The last that matches, since a model's name hides the file's.
    gest_setting setting = {.variable = model->variable_count};
    while (setting.variable-- > 0 && !gest_match_name(model->variables[setting.variable].quantity.name, name,
                                                      &setting.first, &setting.count)) {
    }
    if (setting.variable >= model->variable_count) {
        return complain_of_name(session, name);
    }
    const gest_variable *variable = &model->variables[setting.variable];
    if (variable->storage == GEST_COMPILED_IN) {
        return gest_complain(
            session->options->program,
            "--set: the constant '%s' is compiled in; set it with 'gest run' or 'gest build'", name);
    }
    const bool is_read = text[strspn(text, " ")] == '['
                             ? read_list(session, setting, text)
                             : read_value(&variable->quantity, &text, &setting.value) && *text == '\0' &&
                                   gest_add_setting(session, setting);
    return is_read || complain_of_value(session, &variable->quantity, written, setting.count);
}

bool gest_read_settings(gest_session *session) {
    for (size_t index = 0; index < session->options->setting_count; index++) {
        if (!read_setting(session, session->options->settings[index])) {
            return false;
        }
    }
    return true;
}
