#include "lanes/streams.h"

#include "gest/internal/lanes/random.h"

#include <string.h>

static void put_stream(gest_lane_stream *rows, size_t lane, const gest_stream *stream) {
    for (size_t word = 0; word < 4; word++) {
        memcpy(&rows->words[word].of[lane], &stream->words[word], sizeof stream->words[word]);
    }
}

static gest_stream get_stream(const gest_lane_stream *rows, size_t lane) {
    gest_stream stream;
    for (size_t word = 0; word < 4; word++) {
        memcpy(&stream.words[word], &rows->words[word].of[lane], sizeof stream.words[word]);
    }
    return stream;
}

void gest_load_streams(const gest_run *run, gest_bank *bank) {
    for (size_t index = 0; index < run->model->lanes.stream_count; index++) {
        put_stream(&bank->streams[index], bank->lane, &run->random.streams[index]);
    }
}

void gest_unload_streams(gest_run *run, const gest_bank *bank) {
    for (size_t index = 0; index < run->model->lanes.stream_count; index++) {
        run->random.streams[index] = get_stream(&bank->streams[index], bank->lane);
    }
}

void gest_draw_singly(const gest_ziggurats *ziggurats, gest_lane_stream *rows, unsigned lanes, bool is_normal,
                      gest_lane_row *variates) {
    for (; lanes != 0; lanes &= lanes - 1) {
        const size_t lane = (size_t)__builtin_ctz(lanes);
        gest_stream stream = get_stream(rows, lane);
        variates->of[lane] =
            is_normal ? gest_unit_normal(ziggurats, &stream) : gest_unit_exponential(ziggurats, &stream);
        put_stream(rows, lane, &stream);
    }
}
