#include "engine/recovery/stop_sets.h"

/* Skipping has no budget to run out of. Each token has its own, so the work stays linear. */
enum {
    FUEL_FOR_A_TOKEN = 2000,
    HORIZON = 100
};

StopSets stop_sets_along(Trials *trials, Trial start, const Continuation *continuation,
                         uint32_t most_points) {
    StopSets sets = {.trials = trials};
    Trial trial = start;
    array_push(trials->heap, &sets.points, trial);
    for (uint32_t i = 0; i < continuation->tokens.count && sets.points.count < most_points; i++) {
        trials->fuel = FUEL_FOR_A_TOKEN;
        if (trials_insert(trials, &trial, continuation->tokens.items[i]) != VERDICT_SHIFTED) {
            break;
        }
        array_push(trials->heap, &sets.points, trial);
    }
    return sets;
}

/* How many of the coming tokens parse, up to `most`, which it also is if the rest of them do. */
static uint32_t count_parsed(Trials *trials, Trial trial, uint32_t most) {
    StackMark mark = trials_mark(trials);
    trial.at = trials->parser->tokens.at;
    uint32_t parsed = 0;
    Verdict verdict = VERDICT_SHIFTED;
    while (parsed < most && verdict == VERDICT_SHIFTED) {
        trials->fuel = FUEL_FOR_A_TOKEN;
        verdict = trials_feed(trials, &trial, trials_read(trials, trial));
        parsed += verdict == VERDICT_SHIFTED;
    }
    trials_rewind(trials, mark);
    return verdict == VERDICT_ACCEPTED ? most : parsed;
}

static Stops stops_for_next(StopSets *sets) {
    Heap *heap = sets->trials->heap;
    TokenKind kind = source_peek(&sets->trials->parser->tokens, NULL).token.kind;
    bool added;
    InternId id = intern(heap, &sets->kinds, &kind, sizeof kind, &added);
    if (added) {
        Stops stops = {0};
        for (uint32_t i = 0; i < sets->points.count && stops.count < MOST_STOPS_TRIED; i++) {
            if (count_parsed(sets->trials, sets->points.items[i], 1) == 1) {
                stops.points[stops.count++] = i;
            }
        }
        array_push(heap, &sets->stops, stops);
    }
    return sets->stops.items[id];
}

uint32_t stop_sets_find(StopSets *sets, uint32_t fewest) {
    Stops stops = stops_for_next(sets);
    uint32_t best = NO_POINT;
    for (uint32_t i = 0; i < stops.count; i++) {
        Trial point = sets->points.items[stops.points[i]];
        uint32_t parsed = count_parsed(sets->trials, point, HORIZON);
        if (parsed >= fewest) {
            best = stops.points[i];
            fewest = parsed + 1;
        }
    }
    return best;
}
