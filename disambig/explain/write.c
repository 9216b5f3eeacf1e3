/* An explanation as text: in full, or as a few messages. */
#include "disambig/explain/brackets.h"
#include "disambig/explain/brevity.h"
#include "disambig/explain/explanation.h"
#include "engine/text/diagnostics.h"

#include <string.h>

enum {
    LINES_AROUND_READINGS = 5,
    MOST_OTHER_PLACES = 5,
    PLACES_IN_LINE = 8,
    MOST_REPORTED = 3,
    MOST_REPORTED_READINGS = 3,
    KNOWN_STYLES = GLR_EXPLAIN_COLOR | GLR_EXPLAIN_ALL_PLACES | GLR_EXPLAIN_NO_PLACES |
                   GLR_EXPLAIN_BRIEF | GLR_EXPLAIN_NO_TOTALS
};

static void report_heading(Reporter *reporter, const glr_explanation *explanation,
                           const glr_finding *finding, glr_severity severity) {
    Text count = {.heap = reporter->heap};
    if (finding->place_count > 1) {
        text_format(&count, " (%s%zu places)", explanation->is_cut_short ? "at least " : "",
                    finding->place_count);
    }
    glr_span span = reporter->source->text ? finding->spans[0] : NO_SPAN;
    report(reporter, severity, "ambiguity", span, "%s%s", finding->summary, text_string(&count));
    array_release(reporter->heap, &count.bytes);
}

static void add_reading(Text *text, const glr_reading *reading) {
    text_format(text, "%s%s%s", reading->text, *reading->gloss ? "    " : "", reading->gloss);
}

/* ---- In full ---- */

typedef struct Writing {
    const glr_explanation *explanation;
    uint64_t style;
    Text text;
    Reporter reporter;
    Interner advice_given;
} Writing;

static const char *tint(const Writing *writing, const char *code) {
    return writing->style & GLR_EXPLAIN_COLOR ? code : "";
}

static void write_key(Writing *writing, const char *code, const char *key) {
    text_format(&writing->text, "%s%s:%s ", tint(writing, code), key, tint(writing, "\033[0m"));
}

static void write_heading(Writing *writing, const glr_finding *finding) {
    if (writing->style & GLR_EXPLAIN_NO_PLACES) {
        text_format(&writing->text, "%s\n", finding->summary);
        return;
    }
    Reporter *reporter = &writing->reporter;
    text_flush(&writing->text);
    glr_diagnostics_clear(reporter->list);
    report_heading(reporter, writing->explanation, finding, GLR_WARNING);
    heap_check(reporter->heap,
               glr_diagnostics_write(reporter->list, (writing->style & GLR_EXPLAIN_COLOR) != 0,
                                     writing->text.writer));
}

static size_t widest_name(const glr_citation *const *rules, size_t count, size_t widest) {
    for (size_t i = 0; i < count; i++) {
        widest = strlen(rules[i]->name) > widest ? strlen(rules[i]->name) : widest;
    }
    return widest;
}

static void write_rules(Writing *writing, const glr_citation *const *rules, size_t count,
                        size_t width) {
    for (size_t i = 0; i < count; i++) {
        const glr_citation *rule = rules[i];
        text_format(&writing->text, "    %-*s  %s", (int)width, rule->name, rule->text);
        if (rule->file) {
            text_format(&writing->text, "  %s(%s:%zu)%s", tint(writing, "\033[2m"), rule->file,
                        rule->line, tint(writing, "\033[0m"));
        }
        text_add(&writing->text, "\n");
    }
}

/* The line holds the declarations and no more, so that it can be pasted or cut out by a script. */
static void write_fix(Writing *writing, const glr_finding *finding, const glr_reading *reading) {
    Text *text = &writing->text;
    write_key(writing, "\033[1;32m", "fix");
    text_format(text, "%s\n", reading->fix);

    if (writing->style & GLR_EXPLAIN_NO_PLACES) {
        return;
    }
    if (reading->places_fixed < finding->place_count) {
        text_format(text, "    this settles %zu of the %zu places\n", reading->places_fixed,
                    finding->place_count);
    }
    /* Where operators meet, places overlap and vanish together, which is no news. */
    bool is_about_operators =
        finding->kind == GLR_AMBIGUITY_ASSOCIATIVITY || finding->kind == GLR_AMBIGUITY_PRIORITY;
    if (reading->others_fixed > 0 && !is_about_operators) {
        text_format(text, "    this also decides %zu place%s with another cause\n",
                    reading->others_fixed, text_plural(reading->others_fixed));
    }
}

static void write_readings(Writing *writing, const glr_finding *finding) {
    Text *text = &writing->text;
    size_t width = widest_name(finding->rules, finding->rule_count, 0);
    bool has_fix = false;
    for (size_t i = 0; i < finding->reading_count; i++) {
        width = widest_name(finding->readings[i]->rules, finding->readings[i]->rule_count, width);
        has_fix |= finding->readings[i]->fix != NULL;
    }
    write_rules(writing, finding->rules, finding->rule_count, width);
    for (size_t i = 0; i < finding->reading_count; i++) {
        const glr_reading *reading = finding->readings[i];
        text_format(text, "%sreading %zu:%s ", tint(writing, "\033[1m"), i + 1,
                    tint(writing, "\033[0m"));
        add_reading(text, reading);
        text_add(text, "\n");
        write_rules(writing, reading->rules, reading->rule_count, width);
        if (reading->fix) {
            write_fix(writing, finding, reading);
        } else if (reading->narrowing) {
            write_key(writing, "\033[1;33m", "narrowing");
            text_format(text, "%s\n", reading->narrowing);
            write_key(writing, "\033[1;33m", "loses");
            text_format(text, "%s\n", *reading->loses ? reading->loses : "%empty");
        }
    }
    text_add(text, finding->has_more_readings ? "and more readings\n" : "");
    if (finding->fixes_were_sought && !has_fix) {
        write_key(writing, "\033[1;36m", "note");
        text_add(text,
                 "no declaration was found that selects a reading and keeps every sentence\n");
    }
}

static void write_other_places(Writing *writing, const glr_finding *finding) {
    Text *text = &writing->text;
    size_t others = finding->place_count - 1;
    bool lists_all = (writing->style & GLR_EXPLAIN_ALL_PLACES) || others <= MOST_OTHER_PLACES + 1;
    size_t shown = lists_all ? others : MOST_OTHER_PLACES;
    glr_place place = writing->reporter.place;
    write_key(writing, "\033[1m", "also at");
    for (size_t i = 0; i < shown; i++) {
        glr_place_move(&place, writing->reporter.source, finding->spans[i + 1].start);
        const char *separator = i == 0 ? "" : i % PLACES_IN_LINE ? ", " : ",\n    ";
        text_format(text, "%s%zu:%zu", separator, place.line, place.column);
    }
    if (shown < others) {
        text_format(text, " and %zu more", others - shown);
    }
    text_add(text, "\n");
}

static void write_variants(Writing *writing, const glr_finding *finding) {
    glr_place place = writing->reporter.place;
    for (size_t i = 0; i < finding->variant_count && i < MOST_OTHER_PLACES; i++) {
        size_t index = finding->variants[i];
        glr_place_move(&place, writing->reporter.source, finding->spans[index].start);
        text_format(&writing->text, "    in another form at %zu:%zu: ", place.line, place.column);
        brackets_write_node(writing->explanation->forest, finding->nodes[index], &writing->text);
        text_add(&writing->text, "\n");
    }
}

static void write_advice(Writing *writing, const char *advice) {
    bool is_new = false;
    intern(writing->text.heap, &writing->advice_given, advice, strlen(advice), &is_new);
    if (*advice && is_new) {
        write_key(writing, "\033[1;36m", "note");
        text_format(&writing->text, "%s\n", advice);
    }
}

static void write_totals(Writing *writing) {
    const glr_explanation *explanation = writing->explanation;
    const char *name = writing->reporter.source->name;
    size_t causes = explanation->findings.count;
    size_t places = 0;
    for (size_t i = 0; i < causes; i++) {
        places += explanation->findings.items[i].place_count;
    }
    text_format(&writing->text, "%s%s%s", causes ? "\n" : "", name ? name : "", name ? ": " : "");
    if (causes == 0) {
        text_add(&writing->text, "no ambiguity\n");
        return;
    }
    text_format(&writing->text, "%s trees, from %s%zu place%s with %zu cause%s\n",
                explanation->trees, explanation->is_cut_short ? "more than " : "", places,
                text_plural(places), causes, text_plural(causes));
}

uint32_t finding_height(const glr_finding *finding) {
    size_t lines = LINES_AROUND_READINGS + finding->rule_count;
    for (size_t i = 0; i < finding->reading_count; i++) {
        lines += 2 + finding->readings[i]->rule_count;
    }
    return (uint32_t)lines;
}

/* The findings from `first` on, by weight. */
static void write_remaining(Writing *writing, uint32_t first) {
    const glr_explanation *explanation = writing->explanation;
    const glr_source *source = writing->reporter.source;
    uint32_t count = explanation->findings.count - first;
    text_format(&writing->text, "\n%u more cause%s, which the full report explains:\n", count,
                text_plural(count));
    for (uint32_t i = 0; i < count && i < MOST_LISTED; i++) {
        const glr_finding *finding =
            &explanation->findings.items[explanation->by_weight.items[first + i]];
        text_add(&writing->text, "    ");
        if (source->text) {
            glr_place_move(&writing->reporter.place, source, finding->spans[0].start);
            text_format(&writing->text, "%zu:%zu: ", writing->reporter.place.line,
                        writing->reporter.place.column);
        }
        text_format(&writing->text, "%s (%zu place%s)\n", finding->summary, finding->place_count,
                    text_plural(finding->place_count));
    }
    text_add(&writing->text, count > MOST_LISTED ? "    ...\n" : "");
}

static void release_list(void *list) {
    glr_diagnostics_free(list);
}

static void write_all(Heap *scratch, void *context) {
    Writing *writing = context;
    const glr_explanation *explanation = writing->explanation;
    writing->text.heap = scratch;
    writing->reporter = (Reporter){.heap = scratch, .source = &explanation->forest->source};
    glr_place_move(&writing->reporter.place, writing->reporter.source, 0);
    writing->reporter.place.line += explanation->lines_before;
    heap_check(scratch, glr_diagnostics_new(heap_allocator(scratch), &writing->reporter.list));
    heap_defer(scratch, release_list, writing->reporter.list);
    bool has_places = !(writing->style & GLR_EXPLAIN_NO_PLACES);
    for (uint32_t i = 0, lines = 0; i < explanation->findings.count; i++) {
        if (lines > BRIEF_LINES && (writing->style & GLR_EXPLAIN_BRIEF)) {
            write_remaining(writing, i);
            break;
        }
        const glr_finding *finding = &explanation->findings.items[explanation->by_weight.items[i]];
        lines += finding_height(finding);
        text_add(&writing->text, i > 0 && has_places ? "\n" : "");
        write_heading(writing, finding);
        write_readings(writing, finding);
        write_advice(writing, finding->advice);
        if (has_places && finding->place_count > 1 && writing->reporter.source->text) {
            write_other_places(writing, finding);
            write_variants(writing, finding);
        }
    }
    if (has_places && !(writing->style & GLR_EXPLAIN_NO_TOTALS)) {
        write_totals(writing);
    }
    text_flush(&writing->text);
}

glr_status glr_explanation_write(const glr_explanation *explanation, uint64_t style,
                                 const glr_writer *writer) {
    if (!explanation || !writer || (style & ~(uint64_t)KNOWN_STYLES)) {
        return GLR_BAD_ARGUMENT;
    }
    Writing writing = {explanation, style,
                       .text = {.writer = writer, .has_color = style & GLR_EXPLAIN_COLOR}};
    return heap_run_scratch(heap_allocator(explanation->heap), write_all, &writing);
}

/* ---- In short ---- */

typedef struct Reporting {
    const glr_explanation *explanation;
    glr_severity severity;
    glr_diagnostics *list;
} Reporting;

static void report_all(Heap *scratch, void *context) {
    const Reporting *call = context;
    const glr_explanation *explanation = call->explanation;
    Reporter placed = {.heap = scratch, .list = call->list, .source = &explanation->forest->source};
    Reporter plain = {.heap = scratch, .list = call->list};
    uint32_t count = explanation->findings.count;
    for (uint32_t id = 0; id < count && id < MOST_REPORTED; id++) {
        const glr_finding *finding = &explanation->findings.items[explanation->by_weight.items[id]];
        report_heading(&placed, explanation, finding, call->severity);
        for (size_t i = 0; i < finding->reading_count && i < MOST_REPORTED_READINGS; i++) {
            Text text = {.heap = scratch};
            add_reading(&text, finding->readings[i]);
            report(&plain, GLR_NOTE, "reading", NO_SPAN, "reading %zu: %s", i + 1,
                   text_string(&text));
        }
    }
    if (count > MOST_REPORTED) {
        report(&plain, GLR_NOTE, "more-ambiguities", NO_SPAN,
               "there %s %u more cause%s of ambiguity", count == MOST_REPORTED + 1 ? "is" : "are",
               count - MOST_REPORTED, text_plural(count - MOST_REPORTED));
    }
}

glr_status glr_explanation_report(const glr_explanation *explanation, glr_severity severity,
                                  glr_diagnostics *diagnostics) {
    if (!explanation || severity > GLR_NOTE) {
        return GLR_BAD_ARGUMENT;
    }
    Reporting call = {explanation, severity, diagnostics};
    return heap_run_scratch(heap_allocator(explanation->heap), report_all, &call);
}
