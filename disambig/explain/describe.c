/* Puts a finding together from its phrases, bracketed readings and citations. */
#include "disambig/explain/brackets.h"
#include "disambig/explain/phrases.h"

#include <string.h>

enum {
    MOST_NAMED_IN_LOOP = 4,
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

static bool are_distinct(const glr_reading *readings, size_t count, bool with_glosses) {
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            if (strcmp(readings[i].text, readings[j].text) == 0 &&
                (!with_glosses || strcmp(readings[i].gloss, readings[j].gloss) == 0)) {
                return false;
            }
        }
    }
    return true;
}

/* Says as little as will tell the readings apart, and by brackets if it can. */
static void bracket_readings(Explainer *explainer, glr_reading *readings, size_t count,
                             Text *text) {
    Bracketing least = explainer->contrast.is_cut_off ? BRACKET_NONE : BRACKET_SPANS;
    least = explainer->cause.kind == GLR_AMBIGUITY_LIST ? BRACKET_ITEMS : least;
    const struct {
        Bracketing bracketing;
        bool with_glosses;
    } attempts[] = {{least, false},
                    {BRACKET_ITEMS, false},
                    {least, true},
                    {BRACKET_RULES, true},
                    {BRACKET_ALL, true}};
    for (size_t i = 0; i < COUNT_OF(attempts); i++) {
        for (ReadingId reading = 0; reading < count; reading++) {
            brackets_write(&explainer->contrast, explainer->dialect, reading,
                           attempts[i].bracketing, text);
            readings[reading].text = explainer_keep(explainer, text);
        }
        if (are_distinct(readings, count, attempts[i].with_glosses)) {
            return;
        }
    }
    for (ReadingId reading = 0; reading < count; reading++) {
        text_format(text, "%s%sderivation %u, which differs in what is left out here",
                    readings[reading].gloss, *readings[reading].gloss ? "; " : "", reading + 1);
        readings[reading].gloss = explainer_keep(explainer, text);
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
    phrase_subject(explainer, contrast->site, &text);
    text_add(&text, ": ");
    phrase_diagnosis(explainer, &text);
    finding->summary = explainer_keep(explainer, &text);
    finding->advice = phrase_advice(explainer);

    uint32_t count = contrast->readings.count;
    if (finding->kind == GLR_AMBIGUITY_LIST && count > MOST_LIST_READINGS) {
        count = MOST_LIST_READINGS;
    }
    add_readings(explainer, group, finding, count);
    finding->has_more_readings = contrast->has_more_readings || count < contrast->readings.count;
    for (ReadingId reading = 0; reading < count; reading++) {
        group->readings[reading].alternative = contrast->readings.items[reading].alternative;
        phrase_gloss(explainer, reading, &text);
        group->readings[reading].gloss = explainer_keep(explainer, &text);
    }
    bracket_readings(explainer, group->readings, count, &text);
    cite_place(explainer, finding, group->readings);
    array_release(explainer->heap, &text.bytes);
}

/* "as a holding b holding a". Returns false if only an EBNF repetition goes round. */
static bool add_loop(const Explainer *explainer, Site site, Text *text) {
    const glr_forest *forest = explainer->forest;
    uint32_t named = 0;
    text_add(text, "as ");
    for (uint32_t i = 0; i < explainer->loop.steps.count; i++) {
        glr_node node = explainer->loop.steps.items[i].node;
        if (glr_node_kind_of(forest, node) == GLR_NODE_SYMBOL && named++ < MOST_NAMED_IN_LOOP) {
            phrase_subject(explainer, (Site){node, GLR_NO_RULE}, text);
            text_add(text, " holding ");
        }
    }
    text_add(text, named > MOST_NAMED_IN_LOOP ? "... " : "");
    phrase_subject(explainer, site, text);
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
        brackets_write_node(explainer->forest, place.site.node, &text);
    } else {
        text_add(&text, "%empty");
    }
    plain->text = looping->text = explainer_keep(explainer, &text);
    text_add(&text, "as ");
    phrase_subject(explainer, place.site, &text);
    plain->gloss = explainer_keep(explainer, &text);
    bool is_written = add_loop(explainer, place.site, &text);
    looping->gloss = explainer_keep(explainer, &text);
    looping->alternative = explainer->loop.steps.items[0].alternative;
    cite_loop(explainer, place.site.host, looping);

    finding->kind = GLR_AMBIGUITY_CYCLE;
    text_add(&text, "ambiguous ");
    phrase_subject(explainer, place.site, &text);
    text_add(&text, ": a cycle gives it infinitely many trees");
    finding->summary = explainer_keep(explainer, &text);
    finding->advice = is_written ? "" : "what * or + repeats should not be able to be empty";
    array_release(explainer->heap, &text.bytes);
}
