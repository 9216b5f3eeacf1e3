/* The text of a survey. */
#include "disambig/explain/brevity.h"
#include "disambig/search/causes.h"
#include "engine/base/interner.h"

#include <string.h>

enum {
    LINE_WIDTH = 100,
    LINES_OF_A_CAUSE = 4,
    MOST_BRIEF_CONFLICTS = 24
};

typedef struct Report {
    const Survey *survey;
    Text *text;
    const SourceFile *file;
    glr_place place; /* in it */
    bool is_brief;
    uint32_t lines; /* about so many are written */
    Interner explained;
} Report;

/* False for a rule that stands in no file. */
static bool move_to_rule(Report *report, RuleId rule) {
    const glr_grammar *grammar = report->survey->grammar;
    size_t offset = grammar->rules.items[rule].span.start;
    if (offset != NO_SPAN.start) {
        const SourceFile *file = sources_file_at(&grammar->sources, offset);
        ASSERT(file);
        report->place = file == report->file ? report->place : (glr_place){0};
        report->file = file;
        glr_place_move(&report->place, &file->source, offset - file->start);
    }
    return offset != NO_SPAN.start;
}

/* What all the cases of an undecided cause have in common. */
static void write_doubt(Report *report, const Cause *cause) {
    uint32_t failed_lookahead = UINT32_MAX;

    for (uint32_t i = 0; i < cause->cases.count; i++) {
        const Case *subject = &report->survey->cases.items[cause->cases.items[i]];
        failed_lookahead = subject->failed_lookahead < failed_lookahead ? subject->failed_lookahead
                                                                        : failed_lookahead;
    }

    text_add(report->text, "no ambiguous example found");
    if (failed_lookahead > 1) {
        text_format(report->text, ", and %u tokens of lookahead are not enough", failed_lookahead);
    }
}

/* Of a conflict that its own token settles. Precedence and priorities cause such ones too, as they
 * can refuse a token after a reduction on it. */
static bool is_due_to_method(const Survey *survey) {
    glr_method method = survey->options.method;
    return (method == GLR_METHOD_LR0 || method == GLR_METHOD_SLR || method == GLR_METHOD_LALR) &&
           survey->grammar->precedence_count == 0 && survey->grammar->priorities.count == 0;
}

static void write_verdict(Report *report, const Cause *cause) {
    static const char *const VERDICTS[] = {[GLR_UNDECIDED] = "undecided",
                                           [GLR_AMBIGUOUS] = "ambiguous",
                                           [GLR_HARMLESS] = "harmless",
                                           [GLR_SETTLED] = "settled"};
    const RuleId *rules = cause->key.rules;
    if (move_to_rule(report, rules[rules[0] == ACCEPT_RULE]) && report->file->source.name) {
        text_format(report->text, "%s:%zu:%zu: ", report->file->source.name, report->place.line,
                    report->place.column);
    }
    text_format(report->text, "%s: %u conflict%s", VERDICTS[cause->key.verdict], cause->cases.count,
                text_plural(cause->cases.count));
    if (cause->key.verdict == GLR_UNDECIDED) {
        text_add(report->text, "; ");
        write_doubt(report, cause);
    } else if (cause->key.verdict == GLR_SETTLED) {
        text_add(report->text, "; the declarations leave one tree for each example tried");
    } else if (cause->key.verdict == GLR_HARMLESS && cause->key.lookahead == 0) {
        text_add(report->text, " where all actions but one fail further on");
    } else if (cause->key.lookahead == 1) {
        text_add(report->text, is_due_to_method(report->survey)
                                   ? " that a stronger method settles, such as lr1"
                                   : " where all actions but one fail before the token is shifted");
    } else if (cause->key.lookahead > 1) {
        text_format(report->text, " that %u tokens of lookahead settle", cause->key.lookahead);
    }
    text_add(report->text, "\n");
}

static void write_rule(Report *report, RuleId rule) {
    if (rule == ACCEPT_RULE) {
        text_add(report->text, "  accepting the input\n");
        return;
    }
    text_add(report->text, "  rule ");
    grammar_describe_rule(report->survey->grammar, rule, report->text);
    if (move_to_rule(report, rule)) {
        bool has_imports =
            report->survey->grammar->sources.files.count > 1 && report->file->source.name;
        text_format(report->text, "  (%s%s%zu)", has_imports ? report->file->source.name : "",
                    has_imports ? ":" : "line ", report->place.line);
    }
    text_add(report->text, "\n");
}

/* Each state once, with its tokens, on as many lines as they need. */
static void write_conflicts(Report *report, const Cause *cause) {
    const Survey *survey = report->survey;
    Text piece = {.heap = report->text->heap};
    size_t width = 0;
    StateId state = NO_STATE;
    for (uint32_t i = 0; i < cause->cases.count; i++) {
        const Conflict *conflict = &survey->cases.items[cause->cases.items[i]].conflict;
        if (report->is_brief && i == MOST_BRIEF_CONFLICTS) {
            text_format(report->text, " and %u more", cause->cases.count - i);
            break;
        }
        piece.bytes.count = 0;
        if (conflict->state != state) {
            text_add(report->text, i > 0 ? ";" : " ");
            text_format(&piece, " state %u on", conflict->state);
            width++;
        }
        state = conflict->state;
        text_format(&piece, " %s", survey->grammar->symbols.items[conflict->token].name);
        if (i > 0 && width + piece.bytes.count >= LINE_WIDTH) {
            text_add(report->text, "\n   ");
            width = strlen("   ");
        }
        text_add(report->text, text_string(&piece));
        width += piece.bytes.count;
    }
    text_add(report->text, "\n");
    array_release(piece.heap, &piece.bytes);
}

/* Whether an earlier cause's example has shown the same ambiguity. */
static bool is_explained(Report *report, const Cause *cause) {
    const glr_finding *finding =
        cause->explanation ? glr_explanation_finding(cause->explanation, 0) : NULL;
    bool is_new = true;
    if (finding && !glr_explanation_finding(cause->explanation, 1)) {
        intern(report->text->heap, &report->explained, finding->cause, strlen(finding->cause),
               &is_new);
    }
    return !is_new;
}

static void write_cause(Report *report, const Cause *cause) {
    bool is_repeat = is_explained(report, cause);
    report->lines += LINES_OF_A_CAUSE;
    write_verdict(report, cause);
    const RuleId *rules = cause->key.rules;
    /* An explanation cites the rules itself. */
    for (size_t i = 0; !cause->explanation && i < (rules[0] == rules[1] ? 1U : 2U); i++) {
        write_rule(report, rules[i]);
    }
    if (report->survey->is_tied) {
        text_add(report->text, "  where %fuzzy reads one word as two tokens\n");
    } else {
        write_conflicts(report, cause);
    }
    if (cause->key.verdict == GLR_AMBIGUOUS) {
        text_format(report->text, "example: %s\n",
                    report->survey->cases.items[cause->shown].result.example);
    }
    if (is_repeat) {
        text_format(report->text, "as above: %s\n",
                    glr_explanation_finding(cause->explanation, 0)->summary);
    } else if (cause->explanation) {
        const glr_finding *finding = NULL;
        for (size_t i = 0; (finding = glr_explanation_finding(cause->explanation, i)); i++) {
            report->lines += finding_height(finding) - LINES_OF_A_CAUSE;
        }
        text_flush(report->text);
        heap_check(
            report->text->heap,
            glr_explanation_write(cause->explanation, GLR_EXPLAIN_NO_PLACES, report->text->writer));
    }
    text_add(report->text, "\n");
}

static void write_remaining(Report *report, const Cause *causes, uint32_t count) {
    text_format(report->text, "%u more cause%s, which the full report explains:\n", count,
                text_plural(count));
    for (uint32_t i = 0; i < count && i < MOST_LISTED; i++) {
        text_add(report->text, "    ");
        write_verdict(report, &causes[i]);
    }
    text_add(report->text, count > MOST_LISTED ? "    ...\n\n" : "\n");
}

void causes_write(const Causes *causes, const Survey *survey, bool is_brief, Text *text) {
    Report report = {.survey = survey, .text = text, .is_brief = is_brief};
    for (uint32_t i = 0; i < causes->count; i++) {
        if (is_brief && report.lines > BRIEF_LINES) {
            write_remaining(&report, causes->items + i, causes->count - i);
            break;
        }
        write_cause(&report, &causes->items[i]);
    }
}

void survey_write_totals(const Survey *survey, Text *text) {
    if (survey->cases.count == 0) {
        text_add(text, "no conflicts: no string of tokens has more than one tree\n");
        return;
    }
    text_format(text, "%u conflict%s: %zu ambiguous, %zu harmless, %zu undecided",
                survey->cases.count, text_plural(survey->cases.count),
                survey->counts[GLR_AMBIGUOUS], survey->counts[GLR_HARMLESS],
                survey->counts[GLR_UNDECIDED]);
    if (survey->counts[GLR_SETTLED] > 0) {
        text_format(text, ", %zu settled", survey->counts[GLR_SETTLED]);
    }
    text_add(text, "\n");
}
