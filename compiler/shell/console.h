// The two ends of a conversation: lines from a terminal or a script, and what the shell says in return.
// Results go to standard output and talk to standard error, so that a script's output is only its tables.
#ifndef CONSOLE_H
#define CONSOLE_H

#include "support/text.h"

// The words that Tab may complete.
typedef Strings Vocabulary(const void *context);

void open_console(Vocabulary *vocabulary, const void *context);
void close_console(void);
bool is_interactive(void);

// NULL at the end of the input, or after Ctrl-C.
const char *read_line(const char *prompt);
// Adds to the history, which outlives the conversation.
void remember(const char *typed);

// Whether Ctrl-C has been pressed since a line was last asked for.
bool was_interrupted(void);
// While Ctrl-C is held back, it reaches neither the shell nor the programs that it starts.
void hold_interruption(bool is_held);

void say(const char *pattern, ...) PRINTF_LIKE(1);
// Says it as an error, and returns false.
bool complain(const char *pattern, ...) PRINTF_LIKE(1);

#endif
