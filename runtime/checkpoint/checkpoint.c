// The file around a run's contents: its head, its checksum, and the reasons to refuse it.
#include "checkpoint/checkpoint.h"

#include "checkpoint/resume.h"
#include "io/decode.h"
#include "io/paths.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FORMAT_VERSION = 2, NAME_SIZE = 208 };

static const char magic[16] = "Gest checkpoint\n";

typedef struct {
    char magic[sizeof magic];
    uint64_t version;
    uint64_t size; // of the whole file
    uint64_t identity;
    uint64_t layout;
    uint64_t seed;
    char model[NAME_SIZE];
    char experiment[NAME_SIZE];
} file_head;

struct gest_checkpoint {
    file_head head;
    gest_buffer bytes;
    bool has_new_seed;
    uint64_t new_seed;
};

// FNV-1a. Changing any one byte changes it.
static uint64_t checksum(const char *bytes, size_t size) {
    uint64_t sum = 0xCBF29CE484222325U;
    for (size_t index = 0; index < size; index++) {
        sum = (sum ^ (unsigned char)bytes[index]) * 0x100000001B3U;
    }
    return sum;
}

static void write_file(gest_run *run, void *argument) {
    gest_journey *journey = argument;
    gest_buffer *bytes = journey->archive.written;
    file_head head = {.version = FORMAT_VERSION,
                      .identity = run->model->identity,
                      .layout = run->model->layout,
                      .seed = run->setup.seed};
    memcpy(head.magic, magic, sizeof magic);
    snprintf(head.model, sizeof head.model, "%s", run->model->model_name);
    snprintf(head.experiment, sizeof head.experiment, "%s", run->model->name);
    gest_buffer_add(bytes, &head, sizeof head);
    gest_pack_run(run, journey);
    if (gest_buffer_reserve(bytes, sizeof(uint64_t)) == NULL) {
        gest_fail_memory(&run->context);
    }
    head.size = bytes->length + sizeof(uint64_t);
    memcpy(bytes->bytes, &head, sizeof head);
    const uint64_t sum = checksum(bytes->bytes, bytes->length);
    gest_buffer_add(bytes, &sum, sizeof sum);
    if (!gest_replace_file(journey->path, bytes->bytes, bytes->length)) {
        gest_fail(&run->context, GEST_NO_SITE, "cannot save to '%s': %s", journey->path, strerror(errno));
    }
}

bool gest_run_save(gest_run *run, const char *path, gest_luggage luggage) {
    gest_buffer bytes = {0};
    gest_journey journey = {.archive = {.run = run, .version = FORMAT_VERSION, .written = &bytes},
                            .luggage = luggage,
                            .path = path};
    const bool is_saved = gest_run_attempt(run, write_file, &journey);
    gest_run_destroy(journey.origin);
    gest_buffer_free(&bytes);
    return is_saved;
}

static bool starts_with_magic(const gest_buffer *bytes) {
    return bytes->length >= sizeof magic && memcmp(bytes->bytes, magic, sizeof magic) == 0;
}

static bool is_whole(gest_checkpoint *checkpoint, char reason[GEST_MESSAGE_SIZE]) {
    const gest_buffer *bytes = &checkpoint->bytes;
    file_head *head = &checkpoint->head;
    uint64_t sum = 0;
    if (!starts_with_magic(bytes)) {
        snprintf(reason, GEST_MESSAGE_SIZE, "it is not a Gest checkpoint");
        return false;
    }
    if (bytes->length >= sizeof *head + sizeof sum) {
        memcpy(head, bytes->bytes, sizeof *head);
        memcpy(&sum, bytes->bytes + bytes->length - sizeof sum, sizeof sum);
    }
    if (head->size != bytes->length || sum != checksum(bytes->bytes, bytes->length - sizeof sum)) {
        snprintf(reason, GEST_MESSAGE_SIZE, "it is damaged: %s",
                 head->size != bytes->length ? "its length is wrong" : "its checksum does not match");
        return false;
    }
    return true;
}

static bool belongs_to(const file_head *head, const gest_model *model, char reason[GEST_MESSAGE_SIZE]) {
    if (head->version < 1) {
        snprintf(reason, GEST_MESSAGE_SIZE, "it is damaged");
    } else if (head->version > FORMAT_VERSION) {
        snprintf(reason, GEST_MESSAGE_SIZE, "it was written by a later release of Gest, in format %ju",
                 (uintmax_t)head->version);
    } else if (strncmp(head->model, model->model_name, NAME_SIZE) != 0) {
        snprintf(reason, GEST_MESSAGE_SIZE, "it was saved from the model '%.*s', not '%s'", NAME_SIZE,
                 head->model, model->model_name);
    } else if (head->identity != model->identity) {
        snprintf(
            reason, GEST_MESSAGE_SIZE,
            "it was saved from the experiment '%.*s' when the model '%s' or the experiment was another: the "
            "equations, the constants, the rules, the inputs or the statistics differ",
            NAME_SIZE, head->experiment, model->model_name);
    } else if (head->layout != model->layout) {
        snprintf(reason, GEST_MESSAGE_SIZE,
                 "it was saved from the experiment '%.*s', which kept other parameters, counts, quantiles or "
                 "random draws than this one does",
                 NAME_SIZE, head->experiment);
    } else {
        return true;
    }
    return false;
}

static gest_checkpoint *accept(gest_buffer bytes, const gest_model *model, char reason[GEST_MESSAGE_SIZE]) {
    gest_checkpoint *checkpoint = bytes.has_failed ? NULL : calloc(1, sizeof *checkpoint);
    if (checkpoint == NULL) {
        snprintf(reason, GEST_MESSAGE_SIZE, "out of memory");
        gest_buffer_free(&bytes);
        return NULL;
    }
    checkpoint->bytes = bytes;
    if (!is_whole(checkpoint, reason) || !belongs_to(&checkpoint->head, model, reason)) {
        gest_checkpoint_free(checkpoint);
        return NULL;
    }
    return checkpoint;
}

gest_checkpoint *gest_checkpoint_parse(const void *bytes, size_t size, const gest_model *model,
                                       char reason[GEST_MESSAGE_SIZE]) {
    gest_buffer copy = {0};
    gest_buffer_add(&copy, bytes, size);
    return accept(copy, model, reason);
}

// What does not start as a checkpoint is not read on, since it may have no end.
static void read_bytes(FILE *file, gest_buffer *bytes) {
    enum { BLOCK_SIZE = 1 << 16 };
    while (!feof(file) && !ferror(file) && (bytes->length < sizeof magic || starts_with_magic(bytes)) &&
           gest_buffer_reserve(bytes, BLOCK_SIZE) != NULL) {
        bytes->length += fread(bytes->bytes + bytes->length, 1, BLOCK_SIZE, file);
    }
}

gest_checkpoint *gest_checkpoint_read(const char *path, const gest_model *model,
                                      char reason[GEST_MESSAGE_SIZE]) {
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        snprintf(reason, GEST_MESSAGE_SIZE, "%s", gest_read_failure(errno));
        return NULL;
    }
    gest_buffer bytes = {0};
    read_bytes(file, &bytes);
    const bool is_read = !ferror(file);
    const int error = errno;
    fclose(file);
    if (!is_read) {
        snprintf(reason, GEST_MESSAGE_SIZE, "%s", gest_read_failure(error));
        gest_buffer_free(&bytes);
        return NULL;
    }
    return accept(bytes, model, reason);
}

void gest_checkpoint_reseed(gest_checkpoint *checkpoint, uint64_t seed) {
    checkpoint->has_new_seed = true;
    checkpoint->new_seed = seed;
}

void gest_checkpoint_free(gest_checkpoint *checkpoint) {
    if (checkpoint != NULL) {
        gest_buffer_free(&checkpoint->bytes);
        free(checkpoint);
    }
}

bool gest_run_resume(gest_run *run, const gest_checkpoint *checkpoint, gest_luggage luggage) {
    const gest_buffer *bytes = &checkpoint->bytes;
    gest_journey journey = {
        .archive = {.run = run,
                    .version = checkpoint->head.version,
                    .unread = bytes->bytes + sizeof(file_head),
                    .end = bytes->bytes + bytes->length - sizeof(uint64_t)},
        .luggage = luggage,
        .new_seed = checkpoint->has_new_seed ? &checkpoint->new_seed : NULL,
    };
    run->setup.seed = checkpoint->head.seed;
    const bool is_resumed = gest_unpack_run(run, &journey);
    gest_run_destroy(journey.origin);
    return is_resumed;
}
