#include "system/intrinsic.h"

const IntrinsicInfo intrinsics[INTRINSIC_COUNT] = {
#define INTRINSIC(constant, ...) [constant] = {__VA_ARGS__},
#include "system/intrinsics.def"
#undef INTRINSIC
};

Intrinsic find_intrinsic(const char *word) {
    for (Intrinsic intrinsic = 0; intrinsic < INTRINSIC_COUNT; intrinsic++) {
        if (intrinsics[intrinsic].word != NULL && same(intrinsics[intrinsic].word, word)) {
            return intrinsic;
        }
    }
    return NO_INTRINSIC;
}
