// The round of turns, and the memory that each leaves behind. A turn works on a copy of the conversation in
// an arena of its own, so one that runs out of memory is simply dropped.
#include "shell/conversation.h"

#include "shell/console.h"

typedef struct {
    Arena session; // of the turn that made the session and its review
    Arena notes;   // the conversation's strings
    Arena past;
} Memory;

typedef struct {
    Conversation conversation;
    bool is_sound;
} Turn;

static void answer(void *argument) {
    Turn *turn = argument;
    turn->is_sound = take_turn(&turn->conversation);
}

static void copy_notes(void *argument) {
    Conversation *conversation = argument;
    Run *run = &conversation->run;
    const char **notes[] = {&conversation->comments,
                            &conversation->path,
                            &conversation->saved_text,
                            &conversation->warned_text,
                            &run->skeleton,
                            &run->values,
                            &run->observe,
                            &run->end};
    for (size_t index = 0; index < COUNT_OF(notes); index++) {
        *notes[index] = copy_string(*notes[index]);
    }
}

static void swap(Arena *a, Arena *b) {
    const Arena held = *a;
    *a = *b;
    *b = held;
}

// The run is forgotten, since the turn may have replaced its checkpoint. With no room even to read a line,
// the conversation cannot go on.
static void drop_turn(Conversation *conversation, const Conversation *dropped) {
    complain_of_memory();
    hold_interruption(false);
    conversation->run = (Run){0};
    conversation->is_over = dropped->lines_read == conversation->lines_read;
    conversation->lines_read = dropped->lines_read;
}

static bool take_turn_apart(Conversation *conversation, Memory *memory) {
    Turn turn = {.conversation = *conversation};
    Arena scratch = {0};
    Arena notes = {0};
    const bool fits =
        within_arena(&scratch, answer, &turn) && within_arena(&notes, copy_notes, &turn.conversation);
    if (fits) {
        if (turn.conversation.review.program != conversation->review.program) {
            swap(&memory->session, &scratch);
        }
        swap(&memory->notes, &notes);
        *conversation = turn.conversation;
    } else {
        drop_turn(conversation, &turn.conversation);
    }
    arena_release(&scratch);
    arena_release(&notes);
    return fits && turn.is_sound;
}

bool converse(const Program *program, const char *path) {
    Memory memory = {0};
    Conversation conversation = {.past_arena = &memory.past};
    open_conversation(&conversation, program, path);
    bool is_sound = true;
    while (!conversation.is_over) {
        is_sound &= take_turn_apart(&conversation, &memory);
    }
    is_sound |= is_interactive();
    close_console();
    arena_release(&memory.session);
    arena_release(&memory.notes);
    arena_release(&memory.past);
    return is_sound;
}
