#include "gest/internal/base/context.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool gest_protect(gest_context *context, void (*action)(void *argument), void *argument) {
    jmp_buf escape;
    void *const outer = context->escape;
    context->escape = &escape;
    if (setjmp(escape) == 0) {
        action(argument);
    }
    context->escape = outer;
    return !context->failure.has_failed;
}

void gest_warn(gest_context *context, gest_site_id site, const char *format, ...) {
    char message[GEST_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    const gest_site *place = &context->sites[site];
    const size_t length = strlen(context->warning);
    const size_t room = sizeof context->warning - length;
    const int needed = snprintf(context->warning + length, room, "%s:%d:%d: warning: %s\n", place->file,
                                place->line, place->column, message);
    if ((size_t)needed >= room) {
        context->warning[sizeof context->warning - 2] = '\n';
    }
}

void gest_advise(gest_context *context, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context->failure.help, sizeof context->failure.help, format, arguments);
    va_end(arguments);
}

void gest_fail(gest_context *context, gest_site_id site, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context->failure.message, sizeof context->failure.message, format, arguments);
    va_end(arguments);
    context->failure.site = site;
    context->failure.has_failed = true;
    longjmp(*(jmp_buf *)context->escape, 1);
}

void gest_fail_memory(gest_context *context) {
    gest_fail(context, GEST_NO_SITE, "out of memory at time " GEST_TIME_FORMAT, gest_now(context));
}

void gest_fail_nan(gest_context *context, const char *part, gest_site_id site) {
    gest_fail(context, site, "the %s in '%s' is not a number at time " GEST_TIME_FORMAT, part,
              gest_subject(context, site), gest_now(context));
}

// Stands before each piece of memory, and keeps it on the context's list.
typedef struct gest_allocation {
    _Alignas(max_align_t) struct gest_allocation *next;
    struct gest_allocation **link; // that points at it
} gest_allocation;

static size_t block_size(gest_context *context, size_t count, size_t size) {
    if (size > 0 && count > (SIZE_MAX - sizeof(gest_allocation)) / size) {
        gest_fail_memory(context);
    }
    return sizeof(gest_allocation) + count * size;
}

// Makes the list point at a block that is new or has moved, and returns its memory.
static void *relink(gest_allocation *block) {
    *block->link = block;
    if (block->next != NULL) {
        block->next->link = &block->next;
    }
    return block + 1;
}

void *gest_allocate(gest_context *context, size_t count, size_t size) {
    gest_allocation *block = calloc(1, block_size(context, count, size));
    if (block == NULL) {
        gest_fail_memory(context);
    }
    *block = (gest_allocation){context->blocks, &context->blocks};
    return relink(block);
}

void *gest_resize(gest_context *context, void *items, size_t count, size_t size) {
    if (items == NULL) {
        return gest_allocate(context, count, size);
    }
    gest_allocation *block = realloc((gest_allocation *)items - 1, block_size(context, count, size));
    if (block == NULL) {
        gest_fail_memory(context);
    }
    return relink(block);
}

void gest_free(void *items) {
    if (items == NULL) {
        return;
    }
    gest_allocation *block = (gest_allocation *)items - 1;
    *block->link = block->next;
    if (block->next != NULL) {
        block->next->link = block->link;
    }
    free(block);
}

void gest_free_all(gest_context *context) {
    while (context->blocks != NULL) {
        gest_allocation *block = context->blocks;
        context->blocks = block->next;
        free(block);
    }
}

void *gest_grow(gest_context *context, void *items, size_t *capacity, size_t size) {
    const size_t larger = *capacity > 0 ? 2 * *capacity : 16;
    void *moved = gest_resize(context, items, larger, size);
    *capacity = larger;
    return moved;
}

void gest_charge(gest_context *context, size_t bytes, size_t count, gest_site_id site) {
    if (context->memory_used + bytes > context->memory_limit) {
        gest_advise(context,
                    "if they are meant to pile up, raise the limit with --memory MB; otherwise look for work "
                    "that arrives faster than it leaves");
        gest_fail(context, site,
                  "'%s' runs away: %zu have piled up by time " GEST_TIME_FORMAT
                  ", and the run's memory limit is %zu MB",
                  site != GEST_NO_SITE ? gest_subject(context, site) : "the run", count, gest_now(context),
                  context->memory_limit >> 20);
    }
    context->memory_used += bytes;
}
