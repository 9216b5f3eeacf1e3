#include "engine/recovery/search.h"

#include "engine/recovery/yields.h"

#include <ctype.h>

enum {
    FURTHEST_HORIZON = 1000,
    FUEL_PER_TOKEN_OF_HORIZON = 40,
    RECURRENCES = 3
};

typedef uint32_t CandidateId;

#define NO_CANDIDATE UINT32_MAX
#define TO_THE_END UINT32_MAX

/* A run of edits, as the last of them and the candidate before. */
typedef struct Candidate {
    Trial trial;
    uint32_t distance; /* the tokens of the text that it has used */
    uint32_t guesses;  /* how much it changes the meaning of the text */
    Edit edit;
    CandidateId before;
} Candidate;

/* What decides between repairs of one cost, in this order. */
typedef struct Merit {
    uint32_t reach;
    uint32_t guesses;
    uint32_t reductions; /* so that ";" is inserted before "," and that before "+" */
} Merit;

typedef struct Success {
    CandidateId candidate;
    Trial trial; /* some tokens after it */
    uint32_t distance;
    Merit merit;
} Success;

typedef struct Search {
    Heap *heap;
    const glr_tables *tables;
    Trials *trials;
    uint32_t horizon;
    Array(Candidate) candidates; /* by rising cost */
    Interner seen;
    Array(Success) successes; /* of the cost in hand */
    Success best;
    bool is_spent;
    Interner passed;         /* where successes have been on their way to the horizon */
    Array(uint32_t) reaches; /* beside `passed` */
} Search;

static InternId intern_position(Heap *heap, Interner *positions, Trial trial, uint32_t distance,
                                bool *added) {
    const struct {
        ShapeId shape;
        uint32_t distance;
        Checkpoint at;
    } key = {trial.shape, distance, trial.at};
    return intern(heap, positions, &key, sizeof key, added);
}

static bool add_if_new(Search *search, Candidate candidate) {
    bool added;
    intern_position(search->heap, &search->seen, candidate.trial, candidate.distance, &added);
    if (added) {
        array_push(search->heap, &search->candidates, candidate);
    }
    return added;
}

/* Whether the token that was just inserted is missing again and again, as in a list with no commas.
 * Each time is then an error of its own, and not part of one dear repair. */
static bool recurs(Search *search, Candidate after, SymbolId inserted) {
    for (uint32_t i = 0; i < RECURRENCES; i++) {
        Verdict verdict = trials_insert(search->trials, &after.trial, inserted);
        uint32_t first = after.distance;
        while (verdict == VERDICT_SHIFTED && after.distance - first < TOKENS_TO_SUCCEED) {
            Lookahead next = trials_read(search->trials, after.trial);
            verdict = trials_feed(search->trials, &after.trial, next);
            after.distance += verdict == VERDICT_SHIFTED;
        }
        if (after.distance == first || (verdict != VERDICT_REFUSED && i + 1 < RECURRENCES)) {
            return false;
        }
    }
    return true;
}

/* Parses on after an edit. Text that is no token will be an error of its own whatever is done
 * here, so getting that far is success too. If it fails, more edits may follow each token. */
static void follow(Search *search, CandidateId id) {
    Candidate path[TOKENS_TO_SUCCEED + 1] = {search->candidates.items[id]};
    uint32_t kept = 0;
    Verdict verdict = VERDICT_SHIFTED;
    while (kept < TOKENS_TO_SUCCEED && verdict == VERDICT_SHIFTED) {
        Candidate next = path[kept];
        Lookahead ahead = trials_read(search->trials, next.trial);
        if (ahead.token.kind == KIND_UNMATCHED && kept > 0) {
            break;
        }
        verdict = trials_feed(search->trials, &next.trial, ahead);
        next.distance++;
        next.edit.kind = EDIT_KEEP;
        path[kept + 1] = next;
        kept += verdict == VERDICT_SHIFTED;
    }
    bool is_one_insertion = path[0].before == 0 && path[0].edit.kind == EDIT_INSERT;
    if (verdict != VERDICT_REFUSED ||
        (is_one_insertion && kept > 0 && recurs(search, path[kept], path[0].edit.symbol))) {
        Merit merit = {verdict == VERDICT_ACCEPTED ? TO_THE_END : 0, path[0].guesses,
                       path[kept > 0].trial.reductions};
        Success success = {id, path[kept].trial, path[kept].distance, merit};
        array_push(search->heap, &search->successes, success);
        return;
    }
    for (uint32_t i = 1; i <= kept; i++) {
        path[i].before = search->candidates.count - 1;
        if (!add_if_new(search, path[i])) {
            return;
        }
    }
}

static void consider(Search *search, Candidate candidate) {
    if (add_if_new(search, candidate)) {
        follow(search, search->candidates.count - 1);
    }
}

/* Supplying punctuation guesses nothing, dropping a token little, and making up a word most. */
static uint32_t guesses_in(const glr_tables *tables, Edit edit) {
    if (edit.kind == EDIT_DELETE) {
        return 1;
    }
    const char *literal = glr_symbol_literal(tables, edit.symbol);
    return literal && !isalnum((unsigned char)*literal) && *literal != '_' ? 0 : 2;
}

static Candidate edited(const Search *search, CandidateId id, Edit edit) {
    Candidate candidate = search->candidates.items[id];
    candidate.edit = edit;
    candidate.before = id;
    candidate.distance += edit.kind == EDIT_DELETE;
    candidate.guesses += guesses_in(search->tables, edit);
    return candidate;
}

/* A deletion never follows an insertion, as the other order gives the same. */
static void expand(Search *search, CandidateId id) {
    for (SymbolId symbol = END_SYMBOL + 1; symbol < search->tables->symbols.count; symbol++) {
        Trial trial = search->candidates.items[id].trial;
        if (is_ordinary_token(search->tables, symbol) &&
            trials_insert(search->trials, &trial, symbol) == VERDICT_SHIFTED) {
            Candidate candidate = edited(search, id, (Edit){EDIT_INSERT, symbol});
            candidate.trial = trial;
            consider(search, candidate);
        }
    }
    Lookahead next = trials_read(search->trials, search->candidates.items[id].trial);
    if (search->candidates.items[id].edit.kind != EDIT_INSERT && !is_end_of_text(next.token)) {
        Candidate candidate = edited(search, id, (Edit){EDIT_DELETE, GLR_NO_SYMBOL});
        candidate.trial.at = source_after_deletion(candidate.trial.at, next);
        consider(search, candidate);
    }
}

/* Most successes soon have the same stacks as an earlier one, and then get as far as it did. */
static uint32_t reach_of(Search *search, Trial trial, uint32_t distance) {
    uint32_t reach = distance;
    for (; reach < search->horizon; reach++) {
        bool added;
        InternId id = intern_position(search->heap, &search->passed, trial, reach, &added);
        if (!added) {
            reach = search->reaches.items[id];
            break;
        }
        Lookahead next = trials_read(search->trials, trial);
        Verdict verdict = next.token.kind == KIND_UNMATCHED
                              ? VERDICT_SHIFTED
                              : trials_feed(search->trials, &trial, next);
        trial.at = next.after;
        if (verdict != VERDICT_SHIFTED) {
            reach = verdict == VERDICT_ACCEPTED ? TO_THE_END : reach;
            break;
        }
    }
    while (search->reaches.count < interner_count(&search->passed)) {
        array_push(search->heap, &search->reaches, reach);
    }
    return reach;
}

static bool is_better(Merit merit, Merit other) {
    if (merit.reach != other.reach) {
        return merit.reach > other.reach;
    }
    return merit.guesses != other.guesses ? merit.guesses < other.guesses
                                          : merit.reductions > other.reductions;
}

/* Weighs the successes of one cost. They must get well past where a cheaper one fails, with edits
 * that end well before, or that place has an error of its own. */
static void choose(Search *search) {
    uint32_t wall = search->best.merit.reach;
    bool has_cheaper = search->best.candidate != NO_CANDIDATE;
    for (uint32_t i = 0; i < search->successes.count; i++) {
        Success success = search->successes.items[i];
        if (has_cheaper && success.distance > wall) {
            continue;
        }
        if (success.merit.reach != TO_THE_END) {
            success.merit.reach = reach_of(search, success.trial, success.distance);
        }
        if (has_cheaper ? success.merit.reach >= wall + TOKENS_TO_SUCCEED &&
                              is_better(success.merit, search->best.merit)
                        : i == 0 || is_better(success.merit, search->best.merit)) {
            search->best = success;
        }
    }
    search->successes.count = 0;
}

/* Tries one more edit after each candidate from `first` on. A quarter of the fuel is set aside, so
 * that successes can be compared however late they are found. */
static void try_next_cost(Search *search, CandidateId first) {
    Trials *trials = search->trials;
    Fuel for_choosing = trials->fuel / 4;
    trials->fuel -= for_choosing;
    for (CandidateId id = first, end = search->candidates.count; id < end && trials->fuel > 0;
         id++) {
        expand(search, id);
    }
    search->is_spent = trials->fuel <= 0;
    trials->fuel += for_choosing;
    choose(search);
}

static void write_down(const Search *search, CandidateId last, EditList *edits) {
    const Candidate *candidates = search->candidates.items;
    for (CandidateId id = last; id > 0; id = candidates[id].before) {
        array_append(search->heap, edits, NULL, 1);
    }
    uint32_t end = edits->count;
    for (CandidateId id = last; id > 0; id = candidates[id].before) {
        edits->items[--end] = candidates[id].edit;
    }
}

bool search_repair(Trials *trials, Trial start, bool is_thorough, EditList *edits) {
    Fuel horizon = trials->fuel / FUEL_PER_TOKEN_OF_HORIZON;
    Search search = {.heap = trials->heap,
                     .tables = trials->parser->tables,
                     .trials = trials,
                     .horizon = horizon < FURTHEST_HORIZON ? (uint32_t)horizon : FURTHEST_HORIZON};
    search.best.candidate = NO_CANDIDATE;
    uint32_t dearer_costs = is_thorough ? 1 : 0;
    consider(&search,
             (Candidate){.trial = start, .edit = {.kind = EDIT_KEEP}, .before = NO_CANDIDATE});
    if (search.successes.count > 0) {
        return true;
    }
    for (CandidateId first = 0; first < search.candidates.count && !search.is_spent;) {
        CandidateId next = search.candidates.count;
        try_next_cost(&search, first);
        first = next;
        if (search.best.candidate != NO_CANDIDATE &&
            (search.best.merit.reach >= search.horizon || dearer_costs-- == 0)) {
            break;
        }
    }
    if (search.best.candidate != NO_CANDIDATE) {
        write_down(&search, search.best.candidate, edits);
    }
    return search.best.candidate != NO_CANDIDATE;
}
