// The command that writes the session to a file.
#include "shell/conversation.h"

#include "io/paths.h"
#include "shell/console.h"
#include "shell/render.h"
#include "syntax/parser.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

// "budget.gest" holds the model Budget.
static const char *name_for(const char *path) {
    const char *file = file_name(path);
    Text name = {0};
    for (size_t index = 0; file[index] != '\0' && file[index] != '.'; index++) {
        const bool starts_word = index == 0 || strchr("-_ ", file[index - 1]) != NULL;
        const char letter =
            (char)(starts_word && file[index] >= 'a' && file[index] <= 'z' ? toupper(file[index])
                                                                           : file[index]);
        text_add_bytes(&name, &letter, strchr("-_ ", letter) == NULL);
    }
    return text_string(&name);
}

// The model keeps its name if it has one of its own, or if the file's would not do.
static Session named_after(const Conversation *conversation, const char *path) {
    Session session = conversation->session;
    if (same(session.model.name, empty_session().model.name)) {
        session.model.name = name_for(path);
        const Review review = review_session(session, source_path(conversation));
        return review.system != NULL && new_errors(&review, &conversation->review).error_count == 0
                   ? session
                   : conversation->session;
    }
    return session;
}

static const char *folder_of(const char *path) {
    return strrchr(path, '/') != NULL ? substring(path, (size_t)(strrchr(path, '/') - path)) : ".";
}

static bool reads_files(const char *text) {
    EACH (token, lex(source_from_text("", text))) {
        if (token.kind == T_STRING) {
            return true;
        }
    }
    return false;
}

// A script means what it says.
static bool may_replace(const Conversation *conversation, const char *path) {
    if (!is_interactive() || access(path, F_OK) != 0 ||
        (conversation->path != NULL && same(conversation->path, path))) {
        return true;
    }
    const char *answer = read_line(format("%s exists. Replace it? [y/N] ", path));
    return answer != NULL && (answer[0] == 'y' || answer[0] == 'Y');
}

// The file that is meant by what follows `save`, or NULL if there is none yet.
static const char *destination(const Conversation *conversation, const char *path) {
    const size_t length = strlen(path);
    if (length > 1 && path[0] == '"' && path[length - 1] == '"') {
        path = substring(path + 1, length - 2);
    }
    if (*path == '\0') {
        path = conversation->path != NULL ? conversation->path : conversation->source_path;
    }
    if (path == NULL) {
        return NULL;
    }
    if (strncmp(path, "~/", 2) == 0 && getenv("HOME") != NULL) {
        path = format("%s%s", getenv("HOME"), path + 1);
    }
    return strchr(file_name(path), '.') != NULL ? path : format("%s.gest", path);
}

bool shell_save(Conversation *conversation, const char *path) {
    path = destination(conversation, path);
    if (path == NULL) {
        return complain("say where, as in: save budget.gest");
    }
    if (!may_replace(conversation, path)) {
        return true;
    }
    const char *text = tidy_text(named_after(conversation, path), source_path(conversation));
    if (!gest_replace_file(path, text, strlen(text))) {
        return complain("cannot write '%s': %s", path, strerror(errno));
    }
    conversation->path = path;
    conversation->saved_text = render(conversation->session, KIND_ANY).text;
    say("Saved %s%s.", path,
        conversation->review.questions.count > 0
            ? format("; 'gest shell %s' asks for what is still undefined", path)
            : "");
    if (reads_files(text) && !same(folder_of(path), folder_of(source_path(conversation)))) {
        say("It is in another folder, and the files that it names will be looked for there.");
    }
    return true;
}
