#include "engine/parser/counters.h"

#include "engine/text/text.h"

enum {
    MOST_CAUSES = 3, /* of each kind of work */
    MOST_NAMED_RULES = 3,
    LEAST_SHARE = 20 /* a cause is named if it has one part in so many */
};

void counters_start(glr_parser *parser) {
    Profile *profile = NULL;
    parser->counters = (Counters){0};
    parser->named_counts.count = 0;
    if (parser->options.flags & GLR_PROFILE) {
        heap_free(parser->profile.heap);
        parser->profile = (Profile){0};
        parser->profile.heap = heap_child(parser->heap);
        profile = &parser->profile;
    }
    parser->tagger.profile = parser->tokens.matcher.profile = profile;
}

/* As a declaration would name it. */
static void add_rule(Text *text, const glr_tables *tables, RuleId id) {
    RuleId host = tables->rules.items[id].host;
    const char *label = glr_rule_label(tables, host);
    SymbolId left = glr_rule_left(tables, host);
    if (host != id) {
        text_format(text, "%s in ", glr_symbol_name(tables, glr_rule_left(tables, id)));
    }
    uint32_t ordinal = 1;
    for (RuleId rule = 0; rule < host && !label; rule++) {
        ordinal += glr_rule_left(tables, rule) == left && glr_rule_number(tables, rule) != 0;
    }
    if (label) {
        text_add(text, label);
    } else {
        text_format(text, "%s#%u", glr_symbol_name(tables, left), ordinal);
    }
}

static void add_conflict(Text *text, glr_parser *parser, Cause cause) {
    const glr_tables *tables = parser->tables;
    Token token = token_of_kind(cause.token, 0, 0);
    uint32_t count;
    const SymbolId *readings = matcher_readings(&parser->tokens.matcher, &token, &count);
    text_add(text, count == 1 ? "on" : "on a token that may be");
    for (uint32_t i = 0; i < count; i++) {
        text_format(text, "%s %s", i > 0 ? " or" : "", glr_symbol_name(tables, readings[i]));
    }
    if (count != 1) {
        return;
    }
    Choices choices = steps_choices(&parser->steps, cause.id, readings[0]);
    text_format(text, " in state %u,%s", cause.id, choices.shift != NO_STATE ? " shift" : "");
    for (uint32_t i = 0; i < choices.count && i < MOST_NAMED_RULES; i++) {
        text_add(text, i > 0 || choices.shift != NO_STATE ? " or reduce " : " reduce ");
        add_rule(text, tables, tables->reductions.items[choices.reductions[i]].rule);
    }
    text_add(text, choices.count > MOST_NAMED_RULES ? " or others" : "");
}

static void add_lexeme(Text *text, const glr_tables *tables, LexemeId id) {
    const LexerTables *lexer = &tables->lexer;
    SymbolId symbol = lexer->lexemes.items[id].symbol;
    uint32_t ordinal = 1;
    for (LexemeId other = 0; other < id; other++) {
        ordinal += lexer->lexemes.items[other].symbol == GLR_NO_SYMBOL;
    }
    if (symbol == GLR_NO_SYMBOL) {
        text_format(text, "for skip %u", ordinal);
    } else {
        text_format(text, "for %s", glr_symbol_name(tables, symbol));
    }
}

static const char *name_of(glr_parser *parser, const char *work, Cause cause) {
    Text text = {.heap = parser->profile.heap};
    text_format(&text, "%s ", work);
    if (cause.work == WORK_TAG) {
        text_add(&text, "for ");
        add_rule(&text, parser->tables, cause.id);
    } else if (cause.work == WORK_MATCHER || cause.work == WORK_PCRE2) {
        add_lexeme(&text, parser->tables, cause.id);
    } else {
        add_conflict(&text, parser, cause);
    }
    return text_string(&text);
}

static Cause cause_at(const Profile *profile, InternId id) {
    return *(const Cause *)interner_key(&profile->causes, id);
}

/* Each cause that is named is emptied. */
static void name_work(glr_parser *parser, uint32_t work, const char *name) {
    Profile *profile = &parser->profile;
    uint64_t *counts = profile->counts.items;
    uint64_t total = 0;
    for (InternId id = 0; id < profile->counts.count; id++) {
        total += cause_at(profile, id).work == work ? counts[id] : 0;
    }
    array_push(parser->heap, &parser->named_counts, (NamedCount){name, total});
    for (uint32_t named = 0; named < MOST_CAUSES; named++) {
        InternId largest = NOT_INTERNED;
        uint64_t most = total / LEAST_SHARE;
        for (InternId id = 0; id < profile->counts.count; id++) {
            if (cause_at(profile, id).work == work && counts[id] > most) {
                largest = id;
                most = counts[id];
            }
        }
        if (largest != NOT_INTERNED) {
            NamedCount entry = {name_of(parser, name, cause_at(profile, largest)), most};
            array_push(parser->heap, &parser->named_counts, entry);
            counts[largest] = 0;
        }
    }
}

void counters_finish(glr_parser *parser) {
    static const char *const names[WORK_COUNT] = {
        "tokens in the stack graph", "choices made by looking ahead",
        "checks of priorities or types", "bytes matched a token at a time", "calls of PCRE2"};
    for (uint32_t work = 0; work < WORK_COUNT && parser->profile.heap; work++) {
        name_work(parser, work, names[work]);
    }
}

const char *glr_parser_counter(const glr_parser *parser, size_t index, uint64_t *value) {
    const Counters *own = &parser->counters;
    uint64_t made = parser->frontier.open.symbol_nodes_made;
    uint64_t kept = parser->sweeper.contested_kept;
    const NamedCount counters[] = {
        {"tokens", own->tokens},
        {"tokens in the fast loop", own->tokens - own->tokens_in_graph},
        {"splits", parser->frontier.splits + own->splits_settled_ahead},
        {"splits settled by looking ahead", own->splits_settled_ahead},
        {"nodes swept", parser->builds_nodes && made > kept ? made - kept : 0},
        {"alternatives filtered", parser->filters.dropped},
    };
    if (index >= COUNT_OF(counters) + parser->named_counts.count) {
        return NULL;
    }
    NamedCount found = index < COUNT_OF(counters)
                           ? counters[index]
                           : parser->named_counts.items[index - COUNT_OF(counters)];
    *value = found.value;
    return found.name;
}
