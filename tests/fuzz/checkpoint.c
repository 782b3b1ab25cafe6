// Any bytes as a checkpoint of checkpoint.gest. Each is tried as it is, and then with its length and its
// checksum put right, since otherwise next to none would reach the reader of the contents.
#include "target.h"

#include "checkpoint/checkpoint.h"
#include "gest/internal/hybrid/generated.h"

#include <stdlib.h>
#include <string.h>

// The file's length follows its magic words and its version.
enum { LENGTH_OFFSET = 24 };

static const gest_model *model;

// The model's C is compiled with its `main` and gest_main renamed to these, which hands over its descriptor.
int model_main(int count, char **arguments);

int receive_models(GEST_UNUSED int count, GEST_UNUSED char **arguments, const gest_model *const *models,
                   GEST_UNUSED size_t model_count) {
    model = models[0];
    return 0;
}

static void resume(const uint8_t *bytes, size_t size) {
    char reason[GEST_MESSAGE_SIZE];
    gest_checkpoint *checkpoint = gest_checkpoint_parse(bytes, size, model, reason);
    gest_run *run = checkpoint != NULL ? gest_run_create(model) : NULL;
    if (run != NULL) {
        gest_run_resume(run, checkpoint, (gest_luggage){0});
        gest_run_destroy(run);
    }
    gest_checkpoint_free(checkpoint);
}

static void seal(uint8_t *bytes, uint64_t size) {
    uint64_t sum = 0xCBF29CE484222325U;
    memcpy(bytes + LENGTH_OFFSET, &size, sizeof size);
    for (size_t index = 0; index < size - sizeof sum; index++) {
        sum = (sum ^ bytes[index]) * 0x100000001B3U;
    }
    memcpy(bytes + size - sizeof sum, &sum, sizeof sum);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    if (model == NULL) {
        model_main(0, NULL);
    }
    resume(bytes, size);
    uint8_t *sealed = size >= LENGTH_OFFSET + 2 * sizeof(uint64_t) ? malloc(size) : NULL;
    if (sealed != NULL) {
        memcpy(sealed, bytes, size);
        seal(sealed, size);
        resume(sealed, size);
    }
    free(sealed);
    return 0;
}
