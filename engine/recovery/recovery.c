#include "engine/recovery/recovery.h"

#include "engine/parser/driver.h"
#include "engine/parser/feed.h"
#include "engine/parser/lr_loop.h"
#include "engine/recovery/error_rules.h"
#include "engine/recovery/expected.h"
#include "engine/recovery/search.h"
#include "engine/recovery/stop_sets.h"
#include "engine/recovery/syntax_error.h"

enum {
    DEFAULT_REPAIR_STEPS = 1000000,
    SEARCHES_IN_RESERVE = 5,
    ALLOWANCES_IN_SEARCH = 50,
    MOST_HALVINGS = 5,
    FREE_MESSAGE_WORK = 20000,
    MOST_DEBT = 5000000,
    EARNED_PER_TOKEN = 20,
    FUEL_PER_POINT = 1000,
    FEWEST_POINTS = 16,
    STEPS_PER_POINT = 32,
    FIRST_CLOSING_STEPS = 4096,
    FIRST_SPARE_TOKENS = 256,
    MOST_DETOURS = 32,
    DELETIONS_PER_REPORT = 256
};

/* The real stacks cannot be asked what they take while trials stand on them. */
static Lookahead peek(const Recovery *recovery) {
    return recovery->is_skipping ? source_peek(&recovery->parser->tokens, NULL)
                                 : driver_peek(recovery->parser);
}

Token recovery_next_token(const Recovery *recovery) {
    return peek(recovery).token;
}

void recovery_record(Recovery *recovery, glr_repair repair) {
    Tapes *tapes = &recovery->parser->tapes;
    array_push(tapes->final.heap, &tapes->repairs, repair);
    recovery->edited_end = (Offset)repair.span.end;
}

/* Deletions in a row make one repair. */
void recovery_delete_next(Recovery *recovery) {
    glr_parser *parser = recovery->parser;
    RepairList *repairs = &parser->tapes.repairs;
    Lookahead next = peek(recovery);
    check_pattern_limit(parser, next.token);
    glr_span span = token_span(next.token);
    if (repairs->count > 0 && array_last(repairs).kind == GLR_DELETED &&
        array_last(repairs).span.end > parser->end) {
        span.start = array_pop(repairs).span.start;
    }
    recovery_record(recovery, (glr_repair){GLR_DELETED, GLR_NO_SYMBOL, span});
    next.after = source_after_deletion(parser->tokens.at, next);
    driver_pass(parser, next, false, true);
    if (++recovery->deletions % DELETIONS_PER_REPORT == 0) {
        feed_report_progress(parser, next.token.start);
    }
}

static _Noreturn void give_up(Recovery *recovery) {
    report(&recovery->parser->reporter, GLR_NOTE, "no-repair", NO_SPAN,
           "no repair was found, so parsing stops here");
    heap_fail(recovery->heap, GLR_REJECTED);
}

void recovery_insert(Recovery *recovery, SymbolId symbol) {
    glr_parser *parser = recovery->parser;
    Offset at = recovery->edited_end > parser->end ? recovery->edited_end : parser->end;
    recovery_record(recovery, (glr_repair){GLR_INSERTED, symbol, {at, at}});
    Lookahead made = {token_of_kind(symbol, at, at),
                      source_after_insertion(&parser->tokens, parser->tokens.at, symbol)};
    if (!driver_feed_one(parser, made.token)) {
        give_up(recovery);
    }
    driver_pass(parser, made, true, true);
}

/* Returns false if a kept token is refused after all, because an action has changed it. */
static bool apply(Recovery *recovery, EditList edits) {
    for (uint32_t i = 0; i < edits.count; i++) {
        if (edits.items[i].kind == EDIT_INSERT) {
            recovery_insert(recovery, edits.items[i].symbol);
        } else if (edits.items[i].kind == EDIT_DELETE) {
            recovery_delete_next(recovery);
        } else if (!feed_next(recovery->parser)) {
            return false;
        }
    }
    return true;
}

/* Where conflicts were settled, the parser may refuse a continuation. Any token that it does take
 * then leads to another. */
static void take_detour(Recovery *recovery, uint32_t number) {
    glr_parser *parser = recovery->parser;
    parser->frontier.gap = (glr_span){0, 0};
    find_expected(parser);
    uint32_t first = parser->expected.count > 0 && parser->expected.items[0] == END_SYMBOL;
    if (first == parser->expected.count) {
        give_up(recovery);
    }
    recovery_insert(recovery,
                    parser->expected.items[first + number % (parser->expected.count - first)]);
}

/* Returns how many of the tokens the parser took. */
static uint32_t insert_while_taken(Recovery *recovery, SymbolList tokens) {
    uint32_t taken = 0;
    recovery->parser->frontier.gap = (glr_span){0, 0};
    while (taken < tokens.count && tokens.items[taken] != END_SYMBOL &&
           driver_can_take(recovery->parser, tokens.items[taken])) {
        recovery_insert(recovery, tokens.items[taken++]);
    }
    return taken;
}

static bool can_end(Recovery *recovery, Fuel fuel) {
    Trials trials;
    Trial trial = trials_begin(&trials, recovery->heap, recovery->parser, fuel);
    Verdict verdict = trials_feed(&trials, &trial, trials_read(&trials, trial));
    trials_end(&trials);
    return verdict == VERDICT_ACCEPTED;
}

/* A deep stack is closed in legs, so that the plan for one stays small. Where conflicts were
 * settled, a leg's tokens may be read otherwise than planned, and only deepen the stack. So the
 * legs that plan to get no lower may insert little more than the others have. */
static void close_all(Recovery *recovery) {
    uint32_t steps = FIRST_CLOSING_STEPS;
    Level lowest = UINT32_MAX;
    int64_t spare_tokens = FIRST_SPARE_TOKENS;
    for (uint32_t detours = 0; !can_end(recovery, (Fuel)steps * STEPS_PER_POINT);) {
        Heap *leg = heap_child(recovery->heap);
        Continuation continuation = continuation_find(leg, recovery->parser, steps);
        if (continuation.lowest < lowest) {
            lowest = continuation.lowest;
            spare_tokens += insert_while_taken(recovery, continuation.tokens);
        } else if (continuation.was_cut && steps <= UINT32_MAX / 2) {
            steps *= 2;
        } else if (detours == MOST_DETOURS || spare_tokens < continuation.tokens.count) {
            give_up(recovery);
        } else {
            uint32_t taken = insert_while_taken(recovery, continuation.tokens);
            spare_tokens -= taken;
            if (taken == 0) {
                take_detour(recovery, detours);
            }
            detours++;
        }
        heap_free(leg);
    }
}

static void skip_to_stop(Recovery *recovery, Fuel budget) {
    uint32_t points = FEWEST_POINTS + (uint32_t)(budget / FUEL_PER_POINT);
    Continuation continuation =
        continuation_find(recovery->heap, recovery->parser, points * STEPS_PER_POINT);
    Trials trials;
    Trial start = trials_begin(&trials, recovery->heap, recovery->parser, 0);
    StopSets sets = stop_sets_along(&trials, start, &continuation, points);
    /* In garbage a few tokens often parse by chance, so ever more of them are asked for. */
    uint32_t fewest = TOKENS_TO_SUCCEED + 2 * (recovery->failures - 1);
    recovery->is_skipping = true;
    uint32_t point = stop_sets_find(&sets, fewest);
    while (point == NO_POINT && !is_end_of_text(recovery_next_token(recovery))) {
        recovery_delete_next(recovery);
        point = stop_sets_find(&sets, fewest);
    }
    recovery->is_skipping = false;
    trials_end(&trials);
    if (point == NO_POINT) {
        close_all(recovery);
    }
    for (uint32_t i = 0; point != NO_POINT && i < point; i++) {
        recovery_insert(recovery, continuation.tokens.items[i]);
    }
}

static Fuel draw_from_reserve(Recovery *recovery) {
    uint64_t tokens = recovery->parser->counters.tokens;
    Fuel reserve = recovery->reserve + (Fuel)(tokens - recovery->tokens_counted) * EARNED_PER_TOKEN;
    recovery->tokens_counted = tokens;
    Fuel full = SEARCHES_IN_RESERVE * recovery->most;
    recovery->reserve = reserve < full ? reserve : full;
    if (recovery->reserve < 0) {
        return 0;
    }
    return recovery->reserve < recovery->most ? recovery->reserve : recovery->most;
}

/* Returns false if the next token has been refused already. */
static bool repair(Recovery *recovery) {
    uint32_t first_repair = recovery->parser->tapes.repairs.count;
    while (recovery_next_token(recovery).kind == KIND_UNMATCHED) {
        recovery_delete_next(recovery);
    }
    Fuel drawn = draw_from_reserve(recovery);
    Fuel budget = drawn + (recovery->allowance >> recovery->failures);
    Trials trials;
    EditList edits = {0};
    Trial start = trials_begin(&trials, recovery->heap, recovery->parser, budget);
    bool is_found = search_repair(&trials, start, drawn >= recovery->most / 2, &edits);
    trials_end(&trials);
    recovery->reserve -= trials.fuel < drawn ? drawn - trials.fuel : 0;
    if (is_found) {
        recovery->failures -= recovery->failures > 0;
    } else {
        recovery->failures += recovery->failures < MOST_HALVINGS;
        skip_to_stop(recovery, budget);
    }
    bool can_go_on = apply(recovery, edits);
    syntax_error_add_repair(&recovery->errors, first_repair, is_found);
    return can_go_on;
}

/* Finding what was expected has no bound but the depth of the stack. If that is great at error
 * after error, the reserve runs into debt, and the list is left out until that is paid. */
void recovery_report(Recovery *recovery, Token token) {
    SyntaxErrors *errors = &recovery->errors;
    errors->is_brief = recovery->reserve < -MOST_DEBT;
    if (!syntax_error_report(errors, recovery->heap, token)) {
        heap_fail(recovery->heap, GLR_REJECTED);
    }
    recovery->reserve -= errors->work > FREE_MESSAGE_WORK ? (Fuel)errors->work : 0;
}

void recover(glr_parser *parser) {
    Fuel most = parser->options.repair_steps ? parser->options.repair_steps : DEFAULT_REPAIR_STEPS;
    Recovery recovery = {.parser = parser,
                         .errors = {.parser = parser},
                         .most = most,
                         .allowance = most / ALLOWANCES_IN_SEARCH,
                         .reserve = SEARCHES_IN_RESERVE * most};
    for (bool is_accepted = false; !is_accepted;) {
        Token token = recovery_next_token(&recovery);
        Checkpoint before = parser->tokens.at;
        recovery.heap = heap_child(parser->reporter.heap);
        feed_report_progress(parser, token.start);
        if (parser->recovery.quiet_tokens == 0 && !parser->has_raised_error) {
            recovery_report(&recovery, token);
        }
        if (!parser->has_raised_error) {
            lr_loop_catch_up(parser);
        }
        if (parser->has_error_rules && error_rules_apply(&recovery)) {
            is_accepted = error_rules_resume(&recovery);
        } else if (parser->has_raised_error || !(parser->options.flags & GLR_RECOVER)) {
            heap_fail(recovery.heap, GLR_REJECTED);
        } else {
            parser->recovery.quiet_tokens = 0;
            is_accepted = repair(&recovery) && feed_all(parser);
            if (!is_accepted && are_same_checkpoint(parser->tokens.at, before)) {
                give_up(&recovery);
            }
        }
        heap_free(recovery.heap);
    }
}
