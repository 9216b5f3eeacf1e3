/* A finding's summary, and each reading's text and gloss. */
#include "disambig/explain/words/brackets.h"
#include "disambig/explain/words/citations.h"

#include <string.h>

enum {
    MOST_NAMED = 4,
    MOST_LIST_READINGS = 4
};

const char *glr_ambiguity_kind_name(glr_ambiguity_kind kind) {
    static const char *const names[] = {"other", "associativity", "priority", "dangling else",
                                        "list",  "word",          "cycle",    "overloading"};
    return (size_t)kind < COUNT_OF(names) ? names[kind] : NULL;
}

const char *explainer_keep(Explainer *explainer, Text *text) {
    const char *kept = heap_string(explainer->result->heap, text_string(text), text->bytes.count);
    text->bytes.count = 0;
    return kept;
}

/* A piece from each reading, which are to be told apart by name. */
typedef struct Lineup {
    const Piece *pieces[MOST_READINGS];
    uint32_t count;
} Lineup;

typedef const Piece *(*Selector)(const Explainer *explainer, ReadingId reading);

static Lineup line_up(const Explainer *explainer, Selector select) {
    Lineup lineup = {.count = explainer->contrast.readings.count};
    for (ReadingId reading = 0; reading < lineup.count; reading++) {
        lineup.pieces[reading] = select(explainer, reading);
    }
    return lineup;
}

static const Piece *select_head(const Explainer *explainer, ReadingId reading) {
    return contrast_head(&explainer->contrast, reading);
}

static const Piece *select_witness(const Explainer *explainer, ReadingId reading) {
    return cause_witness(&explainer->contrast, &explainer->cause, reading);
}

static const Piece *select_word(const Explainer *explainer, ReadingId reading) {
    const Cause *cause = &explainer->cause;
    return cause->kind == GLR_AMBIGUITY_WORD
               ? contrast_leaf(&explainer->contrast, reading, cause->word)
               : contrast_role(&explainer->contrast, reading, cause->word);
}

static bool are_alike(const Explainer *explainer, const Piece *a, const Piece *b) {
    return a->rule == b->rule && node_id_symbol(a->node) == node_id_symbol(b->node) &&
           glr_node_type(explainer->forest, a->node) == glr_node_type(explainer->forest, b->node);
}

/* Whether all the pieces have names, and not all the same one. */
static bool tells_apart(const Explainer *explainer, const Lineup *lineup) {
    bool differ = false;
    for (uint32_t i = 0; i < lineup->count; i++) {
        if (!lineup->pieces[i]->is_written && lineup->pieces[i]->rule != GLR_NO_RULE) {
            return false;
        }
        differ |= !are_alike(explainer, lineup->pieces[i], lineup->pieces[0]);
    }
    return differ;
}

static void add_rule_name(const Explainer *explainer, RuleId rule, Text *text) {
    explainer->dialect->name_rule(explainer->dialect->context, rule, text);
}

/* A symbol's name says more than `expr#3`, where it is enough. */
static void add_name(const Explainer *explainer, const Lineup *lineup, uint32_t index, Text *text) {
    const glr_tables *tables = explainer->forest->tapes.tables;
    const Dialect *dialect = explainer->dialect;
    const Piece *piece = lineup->pieces[index];
    bool by_rule = piece->is_written && (dialect->phrase || glr_rule_label(tables, piece->rule));
    for (uint32_t i = 0; piece->is_written && i < lineup->count; i++) {
        const Piece *other = lineup->pieces[i];
        by_rule |= other->rule != piece->rule && !glr_rule_label(tables, other->rule) &&
                   node_id_symbol(other->node) == node_id_symbol(piece->node);
    }
    if (by_rule) {
        add_rule_name(explainer, piece->rule, text);
    } else {
        text_add(text, glr_symbol_name(tables, node_id_symbol(piece->node)));
    }
    if (dialect->name_type && piece->is_written) {
        text_add(text, " : ");
        dialect->name_type(dialect->context, glr_node_type(explainer->forest, piece->node), text);
    }
}

/* "a, b or c", with each name once. */
static void add_names(const Explainer *explainer, const Lineup *lineup, Text *text) {
    uint32_t distinct[MOST_READINGS];
    uint32_t count = 0;
    for (uint32_t i = 0; i < lineup->count; i++) {
        uint32_t same = 0;
        while (!are_alike(explainer, lineup->pieces[same], lineup->pieces[i])) {
            same++;
        }
        distinct[count] = i;
        count += same == i;
    }
    for (uint32_t i = 0; i < count && i < MOST_NAMED; i++) {
        text_add(text, i == 0 ? "" : i + 1 == count ? " or " : ", ");
        add_name(explainer, lineup, distinct[i], text);
    }
    text_add(text, count > MOST_NAMED ? " and more" : "");
}

static void add_leaf(const Explainer *explainer, uint32_t leaf, Text *text) {
    text_add(text, "'");
    brackets_write_node(explainer->forest, contrast_leaf(&explainer->contrast, 0, leaf)->node,
                        text);
    text_add(text, "'");
}

static void add_gloss(const Explainer *explainer, ReadingId reading, Text *text) {
    const Cause *cause = &explainer->cause;
    Lineup heads = line_up(explainer, select_head);
    bool brackets_suffice =
        cause->rivalry.kind != RIVALRY_NONE || cause->kind == GLR_AMBIGUITY_LIST;
    bool names_head = explainer->dialect->name_type
                          ? heads.pieces[reading]->is_written
                          : !brackets_suffice && tells_apart(explainer, &heads);
    if (names_head) {
        text_add(text, "as ");
        add_name(explainer, &heads, reading, text);
    }
    if (cause->word != NO_LEAF && (!brackets_suffice || explainer->dialect->name_type)) {
        Lineup words = line_up(explainer, select_word);
        if (!names_head || words.pieces[reading] != heads.pieces[reading]) {
            text_add(text, names_head ? ", with " : "with ");
            add_leaf(explainer, cause->word, text);
            text_add(text, " as ");
            add_name(explainer, &words, reading, text);
        }
    }
}

static void add_diagnosis(const Explainer *explainer, Text *text) {
    const Cause *cause = &explainer->cause;
    Lineup witnesses = line_up(explainer, select_witness);
    if (cause->rivalry.kind == RIVALRY_OPERAND) {
        bool is_one = cause->kind == GLR_AMBIGUITY_ASSOCIATIVITY;
        text_add(text, is_one ? "the associativity of " : "the priority between ");
        add_rule_name(explainer, cause->rivalry.first, text);
        if (!is_one) {
            text_add(text, " and ");
            add_rule_name(explainer, cause->rivalry.second, text);
        }
        text_add(text, " is not declared");
    } else if (cause->kind == GLR_AMBIGUITY_DANGLING) {
        text_add(text, "dangling else, as '");
        brackets_write_node(explainer->forest, rivalry_ending(&explainer->contrast, 0, 1), text);
        text_add(text, "' can continue an inner or an outer rule");
    } else if (cause->kind == GLR_AMBIGUITY_LIST) {
        text_add(text, "a list can be cut in several ways");
    } else if (cause->kind == GLR_AMBIGUITY_WORD) {
        text_add(text, "the word ");
        add_leaf(explainer, cause->word, text);
        text_add(text, " can be the token ");
        add_names(explainer, &witnesses, text);
    } else if (tells_apart(explainer, &witnesses)) {
        text_add(text, cause->kind == GLR_AMBIGUITY_OVERLOAD ? "overloading allows "
                                                             : "it can be read as ");
        add_names(explainer, &witnesses, text);
    } else {
        text_add(text, cause->kind == GLR_AMBIGUITY_OVERLOAD
                           ? "overloading allows several typings"
                           : "one rule matches it in several ways");
    }
}

static void add_subject(const Explainer *explainer, Choice choice, Text *text) {
    const glr_tables *tables = explainer->forest->tapes.tables;
    SymbolId symbol = choice.host == GLR_NO_RULE ? glr_node_symbol(explainer->forest, choice.node)
                                                 : glr_rule_left(tables, choice.host);
    const char *phrase = explainer->dialect->phrase;
    text_add(text, phrase ? phrase : glr_symbol_name(tables, symbol));
}

/* As in `e : e operator e`. */
static bool has_variable_operator(const glr_tables *tables, RuleId rule) {
    return glr_rule_length(tables, rule) == 3 &&
           glr_rule_symbol(tables, rule, 2) == glr_rule_left(tables, rule) &&
           glr_rule_symbol(tables, rule, 1) != glr_rule_left(tables, rule) &&
           !glr_symbol_is_token(tables, glr_rule_symbol(tables, rule, 1));
}

/* For what declarations do badly, or cannot do at all. */
static const char *advice_for(const Explainer *explainer) {
    const Cause *cause = &explainer->cause;
    if (explainer->dialect->phrase) {
        return "";
    }
    if (cause->kind == GLR_AMBIGUITY_ASSOCIATIVITY &&
        has_variable_operator(explainer->forest->tapes.tables, cause->rivalry.first)) {
        return "operators that share a rule share a priority; to rank them, give each its own rule";
    }
    if (cause->kind == GLR_AMBIGUITY_LIST) {
        return "a separator or a terminator would show where each item ends";
    }
    if (cause->kind == GLR_AMBIGUITY_DANGLING && cause->rivalry.first == cause->rivalry.second) {
        return "if the rule is written twice, with and without its optional ending, %priority can "
               "choose between the two";
    }
    if (cause->kind == GLR_AMBIGUITY_OTHER && cause->word != NO_LEAF && cause->pivot != NO_LEAF &&
        contrast_root(&explainer->contrast, 0)->leaf_count > 1) {
        return "a fix decides all places alike; if the answer depends on what a name means, give "
               "such names their own token, or choose with a filter (glr_parser_set_filter)";
    }
    return "";
}

static bool are_distinct(const glr_reading *readings, size_t count) {
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            if (strcmp(readings[i].text, readings[j].text) == 0 &&
                strcmp(readings[i].gloss, readings[j].gloss) == 0) {
                return false;
            }
        }
    }
    return true;
}

/* Says as little as will tell the readings apart. */
static void bracket_readings(Explainer *explainer, glr_reading *readings, size_t count,
                             Text *text) {
    bool is_list = explainer->cause.kind == GLR_AMBIGUITY_LIST;
    Bracketing least = explainer->contrast.is_cut_off ? BRACKET_NONE : BRACKET_SPANS;
    Bracketing bracketing = is_list ? BRACKET_ITEMS : least;
    do {
        for (ReadingId reading = 0; reading < count; reading++) {
            brackets_write(&explainer->contrast, explainer->dialect, reading, bracketing, text);
            readings[reading].text = explainer_keep(explainer, text);
        }
    } while (!are_distinct(readings, count) && bracketing++ != BRACKET_ALL);
    if (!are_distinct(readings, count)) {
        for (ReadingId reading = 0; reading < count; reading++) {
            text_format(text, "%s%sderivation %u, which differs in what is left out here",
                        readings[reading].gloss, *readings[reading].gloss ? "; " : "", reading + 1);
            readings[reading].gloss = explainer_keep(explainer, text);
        }
    }
}

static void add_readings(Explainer *explainer, Group *group, glr_finding *finding, size_t count) {
    Heap *heap = explainer->result->heap;
    const glr_reading **list = NEW_ARRAY(heap, const glr_reading *, count);
    group->readings = NEW_ARRAY(heap, glr_reading, count);
    for (size_t i = 0; i < count; i++) {
        list[i] = &group->readings[i];
    }
    finding->readings = list;
    finding->reading_count = count;
}

void describe_place(Explainer *explainer, Group *group, glr_finding *finding) {
    const Contrast *contrast = &explainer->contrast;
    Text text = {.heap = explainer->heap};
    finding->kind = explainer->cause.kind;
    text_add(&text, "ambiguous ");
    add_subject(explainer, contrast->choice, &text);
    text_add(&text, ": ");
    add_diagnosis(explainer, &text);
    finding->summary = explainer_keep(explainer, &text);
    finding->advice = advice_for(explainer);

    uint32_t count = contrast->readings.count;
    if (finding->kind == GLR_AMBIGUITY_LIST && count > MOST_LIST_READINGS) {
        count = MOST_LIST_READINGS;
    }
    add_readings(explainer, group, finding, count);
    finding->has_more_readings = contrast->has_more_readings || count < contrast->readings.count;
    for (ReadingId reading = 0; reading < count; reading++) {
        group->readings[reading].alternative = contrast->readings.items[reading].alternative;
        add_gloss(explainer, reading, &text);
        group->readings[reading].gloss = explainer_keep(explainer, &text);
    }
    bracket_readings(explainer, group->readings, count, &text);
    cite_place(explainer, finding, group->readings);
    array_release(explainer->heap, &text.bytes);
}

/* "as a holding b holding a". Returns false if only an EBNF repetition goes round. */
static bool add_loop(const Explainer *explainer, Choice choice, Text *text) {
    const glr_forest *forest = explainer->forest;
    uint32_t named = 0;
    text_add(text, "as ");
    for (uint32_t i = 0; i < explainer->loop.steps.count; i++) {
        glr_node node = explainer->loop.steps.items[i].node;
        if (glr_node_kind_of(forest, node) == GLR_NODE_SYMBOL && named++ < MOST_NAMED) {
            add_subject(explainer, (Choice){node, GLR_NO_RULE}, text);
            text_add(text, " holding ");
        }
    }
    text_add(text, named > MOST_NAMED ? "... " : "");
    add_subject(explainer, choice, text);
    text_add(text, named ? " again, any number of times" : " with any number of empty items");
    return named > 0;
}

void describe_cycle(Explainer *explainer, Group *group, glr_finding *finding) {
    Place place = group->places.items[0];
    Text text = {.heap = explainer->heap};
    add_readings(explainer, group, finding, 2);
    glr_reading *plain = &group->readings[0];
    glr_reading *looping = &group->readings[1];
    if (place.span.start < place.span.end) {
        brackets_write_node(explainer->forest, place.choice.node, &text);
    } else {
        text_add(&text, "%empty");
    }
    plain->text = looping->text = explainer_keep(explainer, &text);
    text_add(&text, "as ");
    add_subject(explainer, place.choice, &text);
    plain->gloss = explainer_keep(explainer, &text);
    bool is_written = add_loop(explainer, place.choice, &text);
    looping->gloss = explainer_keep(explainer, &text);
    looping->alternative = explainer->loop.steps.items[0].alternative;
    cite_loop(explainer, place.choice.host, looping);

    finding->kind = GLR_AMBIGUITY_CYCLE;
    text_add(&text, "ambiguous ");
    add_subject(explainer, place.choice, &text);
    text_add(&text, ": a cycle gives it infinitely many trees");
    finding->summary = explainer_keep(explainer, &text);
    finding->advice = is_written ? "" : "what * or + repeats should not be able to be empty";
    array_release(explainer->heap, &text.bytes);
}
