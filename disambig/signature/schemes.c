#include "disambig/signature/schemes.h"

#include "disambig/signature/levels.h"
#include "disambig/types/type_reader.h"

#include <string.h>

/* Where the type ends: at `@`, at `cost` and a number, or with the line. */
static size_t end_of_type(Line line) {
    while (!line_is_over(&line)) {
        size_t start = line.at;
        glr_span word = line_take_identifier(&line);
        Line after = line;
        if (*line_text(&line, word) == '@' ||
            (line_spells(&line, word, "cost") && line_take_integer(&after, &(int32_t){0}))) {
            return start;
        }
        line.at += span_is_empty(word);
    }
    return line.end;
}

static bool read_level(Line *line, PhraseLevel *level) {
    return line_take_integer(line, level) || line_expected(line, "a level");
}

static bool read_levels(Line *line, Traits *traits, uint32_t holes) {
    for (uint32_t i = 0; i < holes; i++) {
        if (i > 0 && !line_take(line, ",")) {
            return line_expected(line, "\",\" and a level for each further hole");
        }
        if (!read_level(line, &traits->holes[i].level)) {
            return false;
        }
    }
    if (!line_take(line, "->") && !line_take(line, "\u2192") && holes > 0) {
        return line_expected(line, "\"->\" and the level of the phrase");
    }
    traits->has_levels = true;
    return read_level(line, &traits->level);
}

static bool read_cost(Line *line, Traits *traits) {
    Line after = *line;
    int32_t cost = 0;
    if (line_spells(line, line_take_identifier(&after), "cost")) {
        *line = after;
        if (!line_take_integer(&after, &cost) || cost < 0) {
            return line_expected(line, "a cost from 0 up");
        }
        *line = after;
    }
    traits->cost = (uint32_t)cost;
    return line_is_over(line) || line_expected(line, "the end of the line");
}

static bool mark_binders(Line *line, const OperandList *bound, Traits *traits, uint32_t holes,
                         glr_span span) {
    for (uint32_t i = 0; i < bound->count; i++) {
        if (bound->items[i] + 1 >= holes) {
            report(line->reporter, GLR_ERROR, "binder", span,
                   "a bind hole needs a last hole after it, in which its identifier is known");
            return false;
        }
        traits->holes[bound->items[i]].binds = traits->has_binder = true;
    }
    return true;
}

Scheme read_scheme(glr_signature *signature, Line *line, bool has_operands) {
    Terms *terms = &signature->terms;
    OperandList bound = {0};
    Line typed = *line;
    glr_span span = {line_is_over(&typed) ? line->at : typed.at, end_of_type(*line)};
    typed.end = line->at = span.end;
    TermId type =
        has_operands ? read_declared_type(terms, &typed, &bound) : read_type(terms, &typed);
    if (type == NO_TERM) {
        return (Scheme){NO_TERM, 0};
    }
    type = has_operands ? type : terms_apply(terms, DECLARATION_CONSTRUCTOR, &type, 1);
    uint32_t holes = terms_get(terms, type).argument_count - 1;
    size_t size = sizeof(Traits) + holes * sizeof(Hole);
    Traits *traits = (Traits *)NEW_ARRAY(line->reporter->heap, uint32_t, size / sizeof(uint32_t));
    traits->level = FITS_ANY_HOLE;
    for (uint32_t i = 0; i < holes; i++) {
        traits->holes[i].level = TAKES_ANY_PHRASE;
    }
    if (!mark_binders(line, &bound, traits, holes, span) ||
        (line_take(line, "@") && !read_levels(line, traits, holes)) || !read_cost(line, traits)) {
        return (Scheme){NO_TERM, 0};
    }
    InternId id = intern(signature->heap, &signature->traits, traits,
                         traits->has_levels || traits->has_binder ? size : sizeof(Traits), NULL);
    signature->has_traits |= id != 0;
    signature->has_binders |= traits->has_binder != 0;
    if (traits->has_levels) {
        levels_guide_tables(signature);
    }
    heap_release(line->reporter->heap, traits);
    return (Scheme){type, id};
}
